// The parts of a GraphML document. A name that XML cannot hold, such as one with a control character, is an InputError.
#pragma once

#include "output/edge_piece.hpp"
#include "output/text_buffer.hpp"

namespace graphmill {

inline constexpr std::string_view kGraphmlEnd = "</graph>\n</graphml>\n";

std::string graphml_header(const ExportedGraph& graph);
void put_graphml_node(TextBuffer& out, std::string_view id, std::span<const std::string_view> values);
void put_graphml_edges(TextBuffer& out, const GraphInfo& graph, const EdgePiece& piece);

}  // namespace graphmill
