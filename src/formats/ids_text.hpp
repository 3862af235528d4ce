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

// Whether it is such an integer as that would be written: 7, and not 7.0.
bool is_plain_integer(std::string_view text);

// Whether it is what pandas, R, SQL or a spreadsheet writes where a value is missing.
bool is_missing_value(std::string_view text);

// Whether it is what a MapReduce job writes for a distance that is not known yet.
bool is_infinity_word(std::string_view text);

// Whether it is two or more integers between commas, semicolons or colons: 2,3 or 2:3:.
bool is_integer_list(std::string_view text);

// Whether an integer has an exponent in place of its last digits, as in Excel's 1.23457E+11 or printf's 1.23457e+06.
// A short mantissa, as in R's 1.2e+07, is how round numbers are written exactly.
bool has_lost_digits(std::string_view text);

}  // namespace graphmill
