#include "formats/graphml/document.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/directives.hpp"
#include "formats/edge_source.hpp"
#include "formats/faults.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// With these limits, all that is held of a document stays within a megabyte or two.
constexpr std::size_t kDeepestElement = 64;
constexpr std::size_t kMostEdgeKeys = 1024;
constexpr std::size_t kLongestKeyText = 256;

std::string_view required(const XmlAttributes& attributes, std::string_view element, std::string_view name,
                          std::size_t longest = kMaxNameBytes) {
  const std::optional<std::string_view> value = attributes[name];
  if (!value) throw BadLine(fmt::format("this <{}> has no {}", element, name));
  if (value->size() > longest)
    throw BadLine(fmt::format("the {} {} is longer than the limit of {} bytes", name, excerpt(*value), longest));
  return *value;
}

std::string_view without_white_space(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r\n") + 1 - first);
}

}  // namespace

void GraphmlDocument::start_element(std::string_view name, const XmlAttributes& attributes) {
  if (open_.empty()) {
    if (name != "graphml") throw BadLine(fmt::format("this is XML with the root {}, and not GraphML", excerpt(name)));
    return open_.push_back({Tag::root});
  }
  if (open_.size() == kDeepestElement)
    throw BadLine(fmt::format("elements nest deeper than the limit of {}", kDeepestElement));
  const Tag parent = open_.back().tag;
  Element element{Tag::other, open_.back().directed};
  if (parent == Tag::root && name == "key") {
    element.tag = Tag::key;
    declare_key(attributes);
  } else if (parent == Tag::key && name == "default") {
    element.tag = Tag::fallback;
  } else if ((parent == Tag::root || parent == Tag::node) && name == "graph") {
    start_graph(attributes, element);
  } else if (parent == Tag::graph && name == "node") {
    element.tag = Tag::node;
    element.id = required(attributes, name, "id");
    if (on_node) on_node(element.id);
  } else if (parent == Tag::graph && name == "edge") {
    start_edge(attributes, element);
  } else if ((parent == Tag::graph || parent == Tag::node || parent == Tag::edge) && name == "data") {
    element.tag = Tag::data;
    element.id = required(attributes, name, "key", kLongestKeyText);
  } else if (parent != Tag::data && parent != Tag::fallback && parent != Tag::other &&
             is_one_of(name, "hyperedge locator graph node edge")) {
    throw BadLine(fmt::format("a <{}> is not read here", name));
  }
  if (element.tag != Tag::other) text_.clear();
  open_.push_back(std::move(element));
}

void GraphmlDocument::declare_key(const XmlAttributes& attributes) {
  if (directed_) throw BadLine("a <key> must come before the graph");
  const std::string_view id = required(attributes, "key", "id", kLongestKeyText);
  const std::string_view name = attributes["attr.name"].value_or(id).substr(0, kLongestKeyText);
  const std::string_view domain = attributes["for"].value_or("all");
  const int merit = lower_case(name) == "label" ? 2 : lower_case(name) == "name" ? 1 : 0;
  if (is_one_of(domain, "node all") && merit > label_merit_) {
    label_key_ = id;
    label_merit_ = merit;
  }
  key_column_.reset();
  if (!is_one_of(domain, "edge all")) return;
  if (std::max(columns_.size(), keys_.size()) == kMostEdgeKeys)
    throw BadLine(fmt::format("edges have more keys than the limit of {}", kMostEdgeKeys));
  const bool is_number = is_one_of(attributes["attr.type"].value_or(""), "int long float double");
  // NetworkX declares a key for each type that an attribute's values have.
  const auto column = static_cast<std::size_t>(
      std::ranges::find(columns_.begin() + 2, columns_.end(), name, &TypedColumn::name) - columns_.begin());
  if (column == columns_.size()) {
    columns_.push_back({std::string(name), ColumnType::real});
    defaults_.emplace_back();
  }
  if (!is_number) columns_[column].type = ColumnType::text;
  keys_.emplace(id, column);
  key_column_ = column;
}

void GraphmlDocument::start_graph(const XmlAttributes& attributes, Element& graph) {
  const std::optional<std::string_view> word = attributes["edgedefault"];
  if (word && !is_one_of(*word, "directed undirected")) throw BadLine(fmt::format("edgedefault is {}", excerpt(*word)));
  graph.tag = Tag::graph;
  if (word) graph.directed = word == "directed";
  if (open_.size() > 1) return;
  if (directed_) throw BadLine("a second graph starts here; save each to a file of its own");
  directed_ = graph.directed;
}

void GraphmlDocument::start_edge(const XmlAttributes& attributes, Element& edge) {
  edge.tag = Tag::edge;
  if (const std::optional<std::string_view> word = attributes["directed"])
    edge.directed = is_one_of(lower_case(*word), "true 1");
  cells_ = defaults_;
  cells_[0] = required(attributes, "edge", "source");
  cells_[1] = required(attributes, "edge", "target");
}

// One byte too many is kept, by which whoever uses the text knows that it is too long.
void GraphmlDocument::add_text(std::string_view text) {
  if (open_.back().tag == Tag::data || open_.back().tag == Tag::fallback)
    text_ += text.substr(0, kMaxNameBytes + 1 - text_.size());
}

void GraphmlDocument::end_element() {
  const Element element = std::move(open_.back());
  open_.pop_back();
  if (element.tag == Tag::fallback && key_column_)
    defaults_[*key_column_] = without_white_space(text_).substr(0, kLongestKeyText);
  if (element.tag == Tag::data) end_data(element, open_.back());
  if (element.tag == Tag::edge && on_edge) on_edge(cells_, element.directed);
}

void GraphmlDocument::end_data(const Element& data, const Element& owner) {
  if (owner.tag == Tag::node && has_labels() && data.id == label_key_ && on_label) on_label(owner.id, text_);
  if (owner.tag == Tag::graph && data.id == directive::kGraphmlKey) exported_ = text_;
  if (owner.tag != Tag::edge) return;
  const auto key = keys_.find(data.id);
  if (key == keys_.end()) throw BadLine(fmt::format("no <key> for edges has the id {}", excerpt(data.id)));
  const std::size_t column = key->second;
  const bool is_used = std::ranges::binary_search(used, column);
  if (is_used && text_.size() > kMaxNameBytes)
    throw BadLine(fmt::format("the data is longer than the limit of {} bytes", kMaxNameBytes));
  cells_[column] = without_white_space(text_).substr(0, is_used ? kMaxNameBytes : kLongestKeyText);
}

}  // namespace graphmill
