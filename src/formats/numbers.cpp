#include "formats/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "formats/text.hpp"

namespace graphmill {
namespace {

std::string_view without_sign(std::string_view text) {
  if (!take_char(text, '-')) take_char(text, '+');
  return text;
}

template <class Number>
std::optional<Number> parse_all_of(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<double> parse_with_point(std::string_view text) {
  if (!text.starts_with("+-")) take_char(text, '+');
  const std::optional<double> value = parse_all_of<double>(text);
  if (!value || !std::isfinite(*value)) return std::nullopt;
  return *value + 0.0;  // turns -0 into 0
}

}  // namespace

bool might_be_thousands(std::string_view text, char mark) {
  text = without_sign(text);
  const std::string_view lead = take_digits(text);
  return !lead.empty() && lead.size() <= 3 && lead[0] != '0' && take_char(text, mark) && text.size() == 3 &&
         is_digits(text);
}

std::optional<double> parse_number(std::string_view text, DecimalMark mark) {
  if (might_be_thousands(text, mark == DecimalMark::point ? ',' : '.')) return std::nullopt;
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return parse_with_point(text);
  std::string with_point(text);
  with_point[comma] = '.';
  return parse_with_point(with_point);
}

std::optional<double> parse_weight(std::string_view text, DecimalMark mark) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) return parse_number(text, mark);
  const std::optional<std::uint64_t> above = parse_count(text.substr(0, slash));
  const std::uint64_t below = parse_count(text.substr(slash + 1)).value_or(0);
  if (!above || below == 0) return std::nullopt;
  return static_cast<double>(*above) / static_cast<double>(below);
}

std::string_view why_not_a_number(std::string_view text) {
  if (might_be_thousands(text, ',') || might_be_thousands(text, '.')) {
    return "could hold a decimal mark or a thousands separator; save it without separators, or with a decimal point";
  }
  if (looks_numeric(text) && std::ranges::count(text, ',') + std::ranges::count(text, '.') > 1) {
    return "has thousands separators; save it without them";
  }
  return "is not a finite number";
}

std::optional<std::uint64_t> parse_count(std::string_view text) { return parse_all_of<std::uint64_t>(text); }

bool looks_numeric(std::string_view text) {
  text = without_sign(text);
  if (text.empty() || text.starts_with("..")) return false;
  if (is_letter(text[0])) return is_one_of(text, "nan NaN NAN inf Inf INF infinity Infinity NA N/A n/a null NULL");
  const std::string_view mantissa = take_while(text, [](char c) { return is_digit(c) || c == '.' || c == ','; });
  if (std::ranges::none_of(mantissa, is_digit)) return false;
  return text.empty() || (to_lower(text[0]) == 'e' && is_digits(without_sign(text.substr(1))));
}

char* write_number(char* out, std::uint64_t value) { return std::to_chars(out, out + kLongestNumber, value).ptr; }

char* write_number(char* out, double value) {
  char* const end = out + kLongestNumber;
  if (std::abs(value) > static_cast<double>(kMostExactWhole) || std::isnan(value)) {
    return std::to_chars(out, end, value, std::chars_format::fixed).ptr;
  }
  const auto whole = static_cast<std::int64_t>(value);
  return static_cast<double>(whole) == value ? std::to_chars(out, end, whole).ptr : std::to_chars(out, end, value).ptr;
}

}  // namespace graphmill
