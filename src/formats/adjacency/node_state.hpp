// The rank or other state that iterative jobs keep in a node's record, beside its neighbours.
#pragma once

#include <string_view>

namespace graphmill {

// Whether `word` is a number with a point or an exponent, as a rank is and an id is not.
bool is_rank(std::string_view word);

// Each removes a word from that end of `list`, with what sets it apart, and returns it.
std::string_view take_leading_rank(std::string_view& list);
std::string_view take_trailing_rank(std::string_view& list);

// Whether `value` is brackets round one list and some plain values: [1.0, [2, 3]] or [["b", "c"], 0.5].
bool is_state_record(std::string_view value);

}  // namespace graphmill
