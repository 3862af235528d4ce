// The rank or other state that iterative jobs keep in a node's record, beside its neighbours.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace graphmill {

// Whether `word` is a number with a point or an exponent, as a rank is and an id is not.
bool is_rank(std::string_view word);

// Each removes a word from that end of `list`, with what sets it apart, and returns it.
std::string_view take_leading_rank(std::string_view& list);
std::string_view take_trailing_rank(std::string_view& list);

// Whether `value` is brackets round one list and some plain values: [1.0, [2, 3]] or [["b", "c"], 0.5].
bool is_state_record(std::string_view value);

// The field of a record that lists the neighbours, where others hold a distance, a colour or the like.
struct ListField {
  std::size_t index = 1;  // the node's is 0
  bool state_follows = false;
  bool unmistakable = false;  // rather than a table's decimal commas
};

// Fields end at any of `marks`. A run of them counts as one if they include the space.
std::string_view record_field(std::string_view line, std::string_view marks, std::size_t index);
std::optional<ListField> find_list_field(std::span<const std::string_view> lines, std::string_view marks);

}  // namespace graphmill
