#include "formats/ids_text.hpp"

#include "formats/text.hpp"

namespace graphmill {
namespace {

bool append_id_digit(std::uint64_t& value, char digit) {
  return !__builtin_mul_overflow(value, 10U, &value) && !__builtin_add_overflow(value, digit - '0', &value);
}

// 0 if `text` is empty. Empty unless the exponent is all that is left.
std::optional<std::ptrdiff_t> parse_id_exponent(std::string_view text) {
  constexpr std::size_t kMostExponentDigits = 3;
  if (text.empty()) return 0;
  if (!take_char(text, 'e') && !take_char(text, 'E')) return std::nullopt;
  const bool negative = !take_char(text, '+') && take_char(text, '-');
  if (!is_digits(text) || text.size() > kMostExponentDigits) return std::nullopt;
  std::ptrdiff_t exponent = 0;
  for (const char digit : text) exponent = exponent * 10 + (digit - '0');
  return negative ? -exponent : exponent;
}

}  // namespace

std::optional<std::uint64_t> parse_integer_id(std::string_view text) {
  constexpr std::size_t kDigitsThatAlwaysFit = 19;
  std::uint64_t plain = 0;
  const std::string_view whole = take_while(text, [&plain](char c) {
    if (is_digit(c)) plain = plain * 10 + static_cast<std::uint64_t>(c - '0');
    return is_digit(c);
  });
  if (whole.empty() || (whole.size() > 1 && whole[0] == '0')) return std::nullopt;
  if (text.empty() && whole.size() <= kDigitsThatAlwaysFit) return plain;
  const std::string_view fraction = take_char(text, '.') ? take_digits(text) : std::string_view();
  const std::optional<std::ptrdiff_t> exponent = parse_id_exponent(text);
  if (!exponent) return std::nullopt;

  std::ptrdiff_t before_point = std::ssize(whole) + *exponent;
  std::uint64_t value = 0;
  for (const std::string_view digits : {whole, fraction}) {
    for (const char digit : digits) {
      const bool fits = before_point-- > 0 ? append_id_digit(value, digit) : digit == '0';
      if (!fits) return std::nullopt;
    }
  }
  for (; before_point > 0; --before_point) {
    if (!append_id_digit(value, '0')) return std::nullopt;
  }
  return value;
}

bool is_plain_integer(std::string_view text) { return is_digits(text) && parse_integer_id(text); }

bool is_missing_value(std::string_view text) {
  return is_one_of(text, "nan NaN NAN NA N/A n/a #N/A <NA> null NULL None \\N");
}

bool is_infinity_word(std::string_view text) {
  return text.ends_with(".MAX_VALUE") ||
         is_one_of(text, "inf Inf INF infinity Infinity INFINITY \u221e MAX_VALUE INT_MAX");
}

bool is_integer_list(std::string_view text) {
  if (take_digits(text).empty() || text.empty() || !contains(",;:", text[0])) return false;
  const char mark = text[0];
  while (take_char(text, mark) && !take_digits(text).empty()) {
  }
  return text.empty();
}

bool has_lost_digits(std::string_view text) {
  constexpr std::ptrdiff_t kRoundedDecimals = 5;
  constexpr std::ptrdiff_t kLeastExcelExponent = 11;
  if (take_digits(text).empty() || !take_char(text, '.')) return false;
  const std::ptrdiff_t decimals = std::ssize(take_digits(text));
  const std::ptrdiff_t exponent = parse_id_exponent(text).value_or(0);
  // Java's exponents have no sign, and it writes all the digits that it has.
  if (exponent <= decimals || !contains(text, '+')) return false;
  return decimals >= kRoundedDecimals || (text.starts_with('E') && exponent >= kLeastExcelExponent);
}

}  // namespace graphmill
