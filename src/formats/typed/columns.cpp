#include "formats/typed/columns.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <charconv>
#include <chrono>
#include <cmath>
#include <limits>

#include <fmt/ranges.h>
#include <algorithm>
#include "formats/faults.hpp"
#include "formats/numbers.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr std::int64_t kDaySeconds = 86400;
// 0000-01-01 and 9999-12-31, the days that ISO 8601 writes with four digits.
constexpr std::int64_t kFirstIsoDay = -719528;
constexpr std::int64_t kLastIsoDay = 2932896;
constexpr double kOnlyTextCanTell = std::numeric_limits<double>::quiet_NaN();

constexpr auto kPowersOfTen = [] {
  std::array<std::int64_t, kLargestScale10 + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

// The remainder is never negative.
std::pair<std::int64_t, std::int64_t> divided_down(std::int64_t value, std::int64_t unit) {
  const std::int64_t rest = value % unit;
  return rest < 0 ? std::pair(value / unit - 1, rest + unit) : std::pair(value / unit, rest);
}

bool is_iso_day(std::int64_t day) { return day >= kFirstIsoDay && day <= kLastIsoDay; }

std::string date_text(std::int64_t day) {
  if (!is_iso_day(day)) return fmt::format("{} days from 1970", day);
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(day))};
  return fmt::format("{:04}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()});
}

std::string timestamp_text(std::int64_t ticks, unsigned scale) {
  const auto [seconds, fraction] = divided_down(ticks, kPowersOfTen[scale]);
  const auto [day, second] = divided_down(seconds, kDaySeconds);
  std::string text = fmt::format("{}T{:02}:{:02}:{:02}", date_text(day), second / 3600, second / 60 % 60, second % 60);
  if (fraction == 0) return text;
  text += fmt::format(".{:0{}}", fraction, scale);
  return text.erase(text.find_last_not_of('0') + 1);
}

// The float 0.1 stands for 0.1, as it prints, and not for 0.10000000149.
double widened(std::uint64_t word) {
  constexpr float kAllWholesExact = 1 << 24;
  const auto single = std::bit_cast<float>(static_cast<std::uint32_t>(word));
  if (!std::isfinite(single) || (std::abs(single) <= kAllWholesExact && std::trunc(single) == single)) return single;
  std::array<char, 32> text{};
  double value = 0;
  std::from_chars(text.data(), std::to_chars(text.begin(), text.end(), single, std::chars_format::scientific).ptr,
                  value);
  return value;
}

template <class Number>
std::string_view number_text(Number value, std::string& buffer) {
  std::array<char, kLongestNumber> text;
  return buffer.assign(text.data(), write_number(text.data(), value));
}

std::uint64_t magnitude_of(std::uint64_t word) { return static_cast<std::int64_t>(word) < 0 ? 0 - word : word; }

}  // namespace

std::string decimal_text(bool negative, std::string digits, unsigned scale) {
  if (digits.size() <= scale) digits.insert(0, scale + 1 - digits.size(), '0');
  if (scale > 0) digits.insert(digits.size() - scale, 1, '.');
  return negative ? '-' + digits : digits;
}

std::string_view cell_text(const TypedColumn& column, const ColumnValues& values, std::size_t row,
                           std::string& buffer) {
  if (column.type == ColumnType::unread || !values.has(row)) return {};
  if (column.type == ColumnType::text || column.type == ColumnType::bytes) return values.texts[row];
  if (column.type == ColumnType::hex) {
    const std::string_view bytes = values.texts[row];
    return buffer = fmt::format(
               "{:02x}", fmt::join(std::span(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()), ""));
  }
  const std::uint64_t word = values.words[row];
  const auto value = static_cast<std::int64_t>(word);
  switch (column.type) {
    case ColumnType::boolean:
      return word != 0 ? "true" : "false";
    case ColumnType::unsigned_integer:
      return number_text(word, buffer);
    case ColumnType::single:
    case ColumnType::real:
      return number_text(number_of(column, word), buffer);
    case ColumnType::date:
      return buffer = date_text(value);
    case ColumnType::timestamp:
      return buffer = timestamp_text(value, column.scale);
    default:
      if (value >= 0 && column.scale == 0) return number_text(word, buffer);
      return buffer = decimal_text(value < 0, std::to_string(magnitude_of(word)), column.scale);
  }
}

std::string_view id_text(const TypedColumn& column, const ColumnValues& values, std::size_t row, std::string& buffer) {
  constexpr double kMostExactInSingle = 1 << 24;
  const std::string_view text = cell_text(column, values, row, buffer);
  if (text.empty() || (column.type != ColumnType::single && column.type != ColumnType::real)) return text;
  const double size = std::abs(number_of(column, values.words[row]));
  if (!(size >= (column.type == ColumnType::single ? kMostExactInSingle : static_cast<double>(kMostExactWhole))))
    return text;
  throw BadLine(
      fmt::format("the id {} is a float, and may have lost digits to rounding; save the column {} as integers or text, "
                  "or use --ids integer if it is exact",
                  excerpt(text), excerpt(column.name)));
}

bool holds_binary(const ColumnValues& values, std::size_t rows) {
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' ' && c != '\t' && !is_line_end(c); };
  for (std::size_t row = 0; row < rows; ++row) {
    if (values.has(row) && (!is_utf8(values.texts[row]) || std::ranges::any_of(values.texts[row], is_control)))
      return true;
  }
  return false;
}

// A sign, 5 bits of exponent and 10 of fraction.
std::uint64_t single_of_half(std::uint16_t half) {
  const int exponent = static_cast<int>(half >> 10U & 31U);
  const auto fraction = static_cast<float>(half & 1023U);
  float value = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 1024, exponent - 25);
  if (exponent == 31)
    value = fraction == 0 ? std::numeric_limits<float>::infinity() : std::numeric_limits<float>::quiet_NaN();
  return std::bit_cast<std::uint32_t>(half >> 15U != 0 ? -value : value);
}

char* write_uuid(char* out, std::string_view bytes) {
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (i == 4 || i == 6 || i == 8 || i == 10) *out++ = '-';
    *out++ = kHexDigits[static_cast<std::uint8_t>(bytes[i]) / 16];
    *out++ = kHexDigits[static_cast<std::uint8_t>(bytes[i]) % 16];
  }
  return out;
}

double number_of(const TypedColumn& column, std::uint64_t word) {
  const auto value = static_cast<std::int64_t>(word);
  const std::int64_t unit = kPowersOfTen[column.scale];
  switch (column.type) {
    case ColumnType::unsigned_integer:
      return word <= kMostExactWhole ? static_cast<double>(word) : kOnlyTextCanTell;
    case ColumnType::single:
      return widened(word) + 0.0;  // turns -0 into 0
    case ColumnType::real:
      return std::bit_cast<double>(word) + 0.0;
    case ColumnType::date:
      return is_iso_day(value) ? static_cast<double>(value * kDaySeconds) : kOnlyTextCanTell;
    case ColumnType::timestamp: {
      const auto [seconds, fraction] = divided_down(value, unit);
      constexpr unsigned kExactScale = 6;
      const bool is_rounded = column.scale > kExactScale && fraction % kPowersOfTen[column.scale - kExactScale] != 0;
      if (is_rounded || !is_iso_day(divided_down(seconds, kDaySeconds).first)) return kOnlyTextCanTell;
      return static_cast<double>(seconds) + static_cast<double>(fraction) / static_cast<double>(unit);
    }
    default:
      // Both are exact, so their quotient is rounded as the text would be.
      if (magnitude_of(word) > kMostExactWhole) return kOnlyTextCanTell;
      return static_cast<double>(value) / static_cast<double>(unit);
  }
}

}  // namespace graphmill
