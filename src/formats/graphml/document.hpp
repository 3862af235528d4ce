// The nodes and edges of a GraphML document, as it streams by. Graphs inside nodes are flattened, and ports ignored.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "formats/graphml/xml_parser.hpp"
#include "formats/typed/columns.hpp"

namespace graphmill {

class GraphmlDocument final : public XmlParser {
 public:
  using XmlParser::XmlParser;

  // Any may be left unset.
  std::function<void(std::string_view id)> on_node;
  std::function<void(std::string_view id, std::string_view label)> on_label;
  std::function<void(std::span<const std::string> cells, bool directed)> on_edge;
  // The columns whose data is kept whole, ascending. Of the others, only the start is.
  std::vector<std::size_t> used;

  // These are known once the graph has begun. The columns are source, target, and the keys for edges.
  [[nodiscard]] const std::vector<TypedColumn>& columns() const { return columns_; }
  [[nodiscard]] std::optional<bool> directed() const { return directed_; }
  [[nodiscard]] bool has_labels() const { return label_merit_ > 0; }
  // What one of our exports says of itself: the words of directive::kGraph.
  [[nodiscard]] const std::optional<std::string>& exported() const { return exported_; }

 private:
  enum class Tag { root, key, fallback, graph, node, edge, data, other };
  struct Element {
    Tag tag = Tag::other;
    bool directed = true;  // of edges in it
    std::string id{};      // of a node; the key of data
  };

  void start_element(std::string_view name, const XmlAttributes& attributes) override;
  void end_element() override;
  void add_text(std::string_view text) override;
  void declare_key(const XmlAttributes& attributes);
  void start_graph(const XmlAttributes& attributes, Element& graph);
  void start_edge(const XmlAttributes& attributes, Element& edge);
  void end_data(const Element& data, const Element& owner);

  std::vector<TypedColumn> columns_{{"source", ColumnType::text}, {"target", ColumnType::text}};
  std::map<std::string, std::size_t, std::less<>> keys_;  // the column of each
  std::vector<std::string> defaults_{"", ""};
  std::optional<std::size_t> key_column_;  // of the key that is open
  std::string label_key_;
  int label_merit_ = 0;
  std::optional<bool> directed_;
  std::optional<std::string> exported_;
  std::vector<Element> open_;
  std::string text_;
  std::vector<std::string> cells_;
};

}  // namespace graphmill
