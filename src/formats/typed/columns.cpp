#include "formats/typed/columns.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <charconv>
#include <chrono>
#include <cmath>
#include <limits>

#include "formats/numbers.hpp"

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
std::string_view number_text(Number value, std::string& room) {
  std::array<char, kLongestNumber> text;
  return room.assign(text.data(), write_number(text.data(), value));
}

std::uint64_t magnitude_of(std::uint64_t word) { return static_cast<std::int64_t>(word) < 0 ? 0 - word : word; }

}  // namespace

std::string decimal_text(bool negative, std::string digits, unsigned scale) {
  if (digits.size() <= scale) digits.insert(0, scale + 1 - digits.size(), '0');
  if (scale > 0) digits.insert(digits.size() - scale, 1, '.');
  return negative ? '-' + digits : digits;
}

std::string_view cell_text(const TypedColumn& column, const ColumnValues& values, std::size_t row, std::string& room) {
  if (column.type == ColumnType::unread || !values.has(row)) return {};
  if (column.type == ColumnType::text) return values.texts[row];
  const std::uint64_t word = values.words[row];
  const auto value = static_cast<std::int64_t>(word);
  switch (column.type) {
    case ColumnType::boolean:
      return word != 0 ? "true" : "false";
    case ColumnType::unsigned_integer:
      return number_text(word, room);
    case ColumnType::single:
    case ColumnType::real:
      return number_text(number_of(column, word), room);
    case ColumnType::date:
      return room = date_text(value);
    case ColumnType::timestamp:
      return room = timestamp_text(value, column.scale);
    default:
      if (value >= 0 && column.scale == 0) return number_text(word, room);
      return room = decimal_text(value < 0, std::to_string(magnitude_of(word)), column.scale);
  }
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
      if (!is_iso_day(divided_down(seconds, kDaySeconds).first)) return kOnlyTextCanTell;
      return static_cast<double>(seconds) + static_cast<double>(fraction) / static_cast<double>(unit);
    }
    default:
      // Both are exact, so their quotient is rounded as the text would be.
      if (magnitude_of(word) > kMostExactWhole) return kOnlyTextCanTell;
      return static_cast<double>(value) / static_cast<double>(unit);
  }
}

}  // namespace graphmill
