// Files that split into rows and columns as an edge list does, but are none. Reading one would give a wrong graph.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "formats/bytes/input_stream.hpp"
#include "formats/table/sample.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

// What the table is instead, and the option that settles it. `rows` start at any header, on the file's line `line`;
// `data` are those below it.
std::optional<std::string> table_look_alike(SampleRows rows, SampleRows data, std::uint64_t line,
                                            const ImportOptions& options);

// Whether the text is an adjacency matrix with labels, which no table of edges resembles.
bool looks_like_matrix(std::string_view text);
// A warning if rows that were read as edges may be a matrix's; else empty.
std::string doubt_about_matrix(SampleRows data);

// The same for rows that may each be a name and a list of its neighbours.
std::string doubt_about_lists(SampleRows data);

// How many edges a first row such as "5 4" would count, if it could be a line of counts above the others.
std::optional<std::uint64_t> counted_edges(SampleRows rows);

// For one of several files: throws InputError if it lists nodes, as Gephi's nodes.csv does beside edges.csv.
void refuse_node_table(InputStream& stream);

}  // namespace graphmill
