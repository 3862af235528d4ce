#include "output/graphml_text.hpp"

#include <fmt/format.h>

#include <array>

#include "formats/directives.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "graphmill/error.hpp"

namespace graphmill {
namespace {

// Tabs and line ends are escaped too, or an attribute would lose them.
void put_xml(TextBuffer& out, std::string_view whole) {
  const auto is_plain = [](char c) { return static_cast<unsigned char>(c) >= ' ' && !contains("&<>\"", c); };
  const auto refuse = [whole] {
    throw InputError(
        fmt::format("{} has a character that XML cannot hold; export to .tsv or .parquet", excerpt(whole)));
  };
  if (contains(whole, "\uFFFE") || contains(whole, "\uFFFF")) refuse();
  for (std::string_view text = whole; out.put(take_while(text, is_plain)), !text.empty(); text.remove_prefix(1)) {
    constexpr std::string_view kSpecial = "&<>\"\t\n\r";
    constexpr std::array<std::string_view, kSpecial.size()> kEscapes = {"&amp;", "&lt;",  "&gt;", "&quot;",
                                                                        "&#9;",  "&#10;", "&#13;"};
    if (!contains(kSpecial, text[0])) refuse();
    out.put(kEscapes.at(kSpecial.find(text[0])));
  }
}

void put_xml_id(TextBuffer& out, const CellColumn& ids, std::size_t i) {
  if (ids.type == CellType::whole) return out.put_number(ids.words[i]);
  put_xml(out, ids.text_at(i));
}

void put_xml_number(TextBuffer& out, std::string_view key, double value) {
  out.put("<data key=\"");
  out.put(key);
  out.put("\">");
  out.put_number(value);
  out.put("</data>");
}

}  // namespace

std::string graphml_header(const ExportedGraph& graph) {
  std::string header;
  TextBuffer out([&header](std::string_view text) { header += text; }, false);
  const auto put_key = [&out](std::string_view id, std::string_view domain, std::string_view name,
                              std::string_view type) {
    out.put(fmt::format(R"(<key id="{}" for="{}" attr.name=")", id, domain));
    put_xml(out, name);
    out.put(fmt::format("\" attr.type=\"{}\"/>\n", type));
  };
  out.put("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  put_key(directive::kGraphmlKey, "graph", directive::kGraphmlKey, "string");
  for (std::size_t i = 0; i < graph.node_columns.size(); ++i)
    put_key(fmt::format("n{}", i), "node", graph.node_columns[i], graph.node_types[i]);
  if (graph.info.weighted) put_key("weight", "edge", "weight", "double");
  if (graph.info.timed) put_key("time", "edge", "time", "double");
  const std::string line = graph_directive(graph);
  std::string_view words = std::string_view(line).substr(directive::kGraph.size());
  out.put(fmt::format("<graph edgedefault=\"{}\">\n<data key=\"{}\">{}</data>\n",
                      graph.info.directed ? "directed" : "undirected", directive::kGraphmlKey,
                      trimmed(take_line(words))));
  out.flush();
  return header;
}

void put_graphml_node(TextBuffer& out, std::string_view id, std::span<const std::string_view> values) {
  out.put("<node id=\"");
  put_xml(out, id);
  out.put("\">");
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].empty()) continue;
    out.put(fmt::format("<data key=\"n{}\">", i));
    put_xml(out, values[i]);
    out.put("</data>");
  }
  out.put("</node>\n");
}

void put_graphml_edges(TextBuffer& out, const GraphInfo& graph, const EdgePiece& piece) {
  for (std::size_t i = 0; i < piece.sources.words.size(); ++i) {
    out.put("<edge source=\"");
    if (graph.bipartite) out.put(kLeftPrefix);
    put_xml_id(out, piece.sources, i);
    out.put("\" target=\"");
    if (graph.bipartite) out.put(kRightPrefix);
    put_xml_id(out, piece.targets, i);
    out.put("\">");
    if (graph.weighted) put_xml_number(out, "weight", piece.weights.real_at(i));
    if (graph.timed) put_xml_number(out, "time", piece.times.real_at(i));
    out.put("</edge>\n");
  }
}

}  // namespace graphmill
