// Ids as users type them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace graphmill {

// What stands before an id of a bipartite graph.
inline constexpr std::string_view kLeftPrefix = "left:";
inline constexpr std::string_view kRightPrefix = "right:";

// The integer that `text` spells exactly: 7, 7.0, 7e0 or 0.7E+01. Empty for anything else, which is a name: a word, a
// sign, a leading zero, a fraction, or a number past 2^64 - 1. No floating point is involved, so all 64 bits count.
std::optional<std::uint64_t> parse_integer_id(std::string_view text);

}  // namespace graphmill
