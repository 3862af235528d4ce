// Real numbers to and from text, exactly and whatever the locale.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace graphmill {

// A double holds every whole number up to this one.
inline constexpr std::uint64_t kMostExactWhole = std::uint64_t{1} << 53;

// What a file has shown its decimal mark to be. It settles 1,234 and 1.234, which could be either kind of number.
enum class DecimalMark { point, comma };

// A finite number, never -0. Empty if `text` is anything else, has thousands separators, or might have.
std::optional<double> parse_number(std::string_view text, DecimalMark mark = DecimalMark::point);
// The same, or a fraction such as 1/3.
std::optional<double> parse_weight(std::string_view text, DecimalMark mark = DecimalMark::point);
// Ends a sentence that starts with the text that parse_number() refused.
std::string_view why_not_a_number(std::string_view text);

// Digits alone, as in a header's counts.
std::optional<std::uint64_t> parse_count(std::string_view text);

// Whether `text` was meant as a number, readable or not: 12, -1,5e3, 1.234,5 or NaN.
bool looks_numeric(std::string_view text);
// Whether it is one to three digits, `mark` and three more digits.
bool might_be_thousands(std::string_view text, char mark);

// The largest double, written out whole, with a sign.
inline constexpr std::size_t kLongestNumber = 310;
// Writes the shortest text that reads back as `value`, and returns its end. A whole number has no point or exponent.
char* write_number(char* out, double value);
char* write_number(char* out, std::uint64_t value);

}  // namespace graphmill
