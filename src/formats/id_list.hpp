// Files that list nodes, perhaps each with a value: a graph's nodes or labels, seeds, or one of our own results.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/bytes/input_stream.hpp"
#include "formats/table/fields.hpp"

namespace graphmill {

// What is wanted beside the ids.
enum class ListValue { none, number, label };

// What is known of the nodes beforehand. It tells "1 0.5", an id and its value, from "Route 66".
struct ListHints {
  ListValue value = ListValue::none;
  bool integers = false;
  std::function<bool(std::string_view id)> is_node{};  // if there is a graph to ask
  std::string encoding{};
};

// Its text lasts only for the call, and is as it was meant: without quotes or escapes.
struct ListedNode {
  std::string_view id;
  std::optional<std::string_view> value;  // none if the list has no such column
  std::string_view file;
  std::uint64_t line = 0;
};
// It may throw BadLine.
using ListedNodeTaker = std::function<void(const ListedNode&)>;

// Picks the id and the value out of a list's rows, whatever kind of file they came from.
class NodeListRows {
 public:
  // Keeps references to all three.
  NodeListRows(const std::string& file, const ListHints& hints, const ListedNodeTaker& take)
      : file_(file), hints_(hints), take_(take) {}

  // If the list has one.
  void header(std::span<const std::string> names);
  // In its place, for a format whose columns go by name more than by order. Returns those that rows need, the id first.
  std::vector<std::size_t> choose_columns(std::span<const std::string> names);
  // Throws InputError, with the place.
  void row(std::span<const Field> cells, std::uint64_t line);

 private:
  const std::string& file_;
  const ListHints& hints_;
  const ListedNodeTaker& take_;
  std::size_t id_ = 0;
  std::optional<std::size_t> value_ = 1;
  bool first_ = true;
  std::string id_room_;
  std::string value_room_;
};

// Whether it is an integer id, perhaps after its side.
bool is_listed_integer(std::string_view id);
// Whether a column so named holds the ids of a list.
bool is_id_column_name(std::string_view name);

// `stream` has just been opened.
void read_listed_nodes(InputStream& stream, const ListHints& hints, const ListedNodeTaker& take);
// Of a file, or a folder of its parts. It takes a StreamMemory.
void read_node_list(Context& context, const std::filesystem::path& path, const ListHints& hints,
                    const ListedNodeTaker& take);

}  // namespace graphmill
