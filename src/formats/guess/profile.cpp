#include "formats/guess/profile.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "formats/times.hpp"

namespace graphmill {
namespace {

// 09:30, 09:30:05.5, 31/01/2024 or 1.31.24 9:30: what is plainly a time, though it may not be read as one.
bool is_shaped_like_time(std::string_view cell) {
  const std::size_t first = take_digits(cell).size();
  if (first == 0 || first == 3 || first > 4 || cell.empty()) return false;
  const char mark = cell[0];
  cell.remove_prefix(1);
  const std::size_t second = take_digits(cell).size();
  if (mark == ':')
    return first <= 2 && second == 2 &&
           (cell.empty() || cell[0] == ' ' || (cell[0] == ':' && !contains(cell.substr(1), ':')));
  if (!contains("/.-", mark) || second == 0 || second > 2 || !take_char(cell, mark)) return false;
  const std::size_t third = take_digits(cell).size();
  const bool has_year = first == 4 ? third == 1 || third == 2 : third == 4 || (third == 2 && mark == '/');
  return has_year && (cell.empty() || contains(" T", cell[0]));
}

CellKind usual_kind(const std::array<std::size_t, 5>& counts, std::size_t filled) {
  const auto count = [&](CellKind kind) { return counts[static_cast<std::size_t>(kind)]; };
  if (filled == 0) return CellKind::empty;
  // Measures are often whole, so a few fractions tell.
  constexpr std::size_t kTellingShare = 5;
  if (2 * (count(CellKind::integer) + count(CellKind::fraction)) > filled) {
    return count(CellKind::fraction) * kTellingShare >= filled ? CellKind::fraction : CellKind::integer;
  }
  return 2 * count(CellKind::date) > filled ? CellKind::date : CellKind::text;
}

ColumnProfile profile_column(std::string_view name, SampleRows rows, std::size_t column) {
  ColumnProfile profile;
  profile.name = name;
  profile.words = words_of_name(name);
  std::array<std::size_t, 5> counts{};
  std::optional<double> last;
  std::size_t steps = 0;
  for (const SampleRow& row : rows) {
    std::string_view cell = row.cell(column);
    const CellKind kind = kind_of_cell(cell);
    if (kind == CellKind::empty) continue;
    ++counts[static_cast<std::size_t>(kind)];
    // pandas writes 7.0 in a column that has gaps.
    if (kind == CellKind::integer && cell.ends_with(".0")) cell.remove_suffix(2);
    profile.values.push_back(cell);
    const std::optional<double> number = parse_number(cell);
    if (!number) continue;
    profile.least = last ? std::min(profile.least, *number) : *number;
    profile.greatest = last ? std::max(profile.greatest, *number) : *number;
    if (last && *number == *last + 1) ++steps;
    last = number;
  }
  profile.filled = profile.values.size();
  profile.kind = usual_kind(counts, profile.filled);
  profile.counts_up = steps > 0 && steps + 1 == rows.size();
  std::ranges::sort(profile.values);
  profile.values.erase(std::ranges::unique(profile.values).begin(), profile.values.end());
  const NameTopic topic = topic_of(profile.words);
  if (topic == NameTopic::relation || profile.kind != CellKind::text) profile.topic = topic;
  return profile;
}

}  // namespace

CellKind kind_of_cell(std::string_view cell) {
  if (cell.empty() || is_missing_value(cell)) return CellKind::empty;
  if (is_digits(cell) || parse_integer_id(cell.substr(cell[0] == '-' ? 1 : 0))) return CellKind::integer;
  if (is_shaped_like_time(cell) || parse_date(cell)) return CellKind::date;
  return !is_letter(cell[0]) && (parse_number(cell) || might_be_thousands(cell, ',')) ? CellKind::fraction
                                                                                      : CellKind::text;
}

bool ColumnProfile::holds_stamps() const {
  constexpr double kYear1980 = 3.15e8;
  constexpr double kYear2040 = 2.21e9;
  const auto within = [this](double from, double to) { return least >= from && greatest <= to; };
  const auto in_unit = [&](double ticks) { return within(kYear1980 * ticks, kYear2040 * ticks); };
  const auto is_day = [](std::string_view cell) { return parse_date(std::string(cell) + "T00:00").has_value(); };
  return is_numeric() && (std::ranges::any_of(std::array{1.0, 1e3, 1e6, 1e9}, in_unit) ||
                          (within(19000101, 21000101) && std::ranges::all_of(values, is_day)));
}

bool ColumnProfile::holds_years() const { return kind == CellKind::integer && least >= 1800 && greatest <= 2100; }

TableProfile::TableProfile(HeaderNames names, SampleRows rows, std::size_t width, std::size_t keys,
                           std::span<const TypedColumn> types)
    : names_(names), rows_(rows), own_width_(width) {
  columns_.reserve(width + keys);
  for (std::size_t column = 0; column < width + keys; ++column) {
    columns_.push_back(profile_column(column < names.size() ? std::string_view(names[column]) : "", rows, column));
    if (column < types.size()) columns_.back().type = types[column];
  }
}

std::size_t TableProfile::shared(std::size_t a, std::size_t b) const {
  const std::vector<std::string_view>& others = columns_[b].values;
  std::size_t count = 0;
  auto other = others.begin();
  for (const std::string_view value : columns_[a].values) {
    while (other != others.end() && *other < value) ++other;
    if (other != others.end() && *other == value) ++count;
  }
  return count;
}

bool TableProfile::mirror(std::size_t a, std::size_t b) const {
  return 2 * std::ranges::count_if(rows_, [&](const SampleRow& row) { return row.cell(a) == row.cell(b); }) >
         std::ssize(rows_);
}

bool TableProfile::determines(std::size_t key, std::size_t other) const {
  std::map<std::string_view, std::string_view> seen;
  return std::ranges::all_of(rows_, [&](const SampleRow& row) {
    return seen.emplace(row.cell(key), row.cell(other)).first->second == row.cell(other);
  });
}

std::string TableProfile::in_words(std::size_t column) const {
  const std::string& name = columns_[column].name;
  return name.empty() ? fmt::format("column {}", column + 1) : fmt::format("column {} ({})", column + 1, excerpt(name));
}

std::string TableProfile::as_option(std::size_t column) const {
  const std::string& name = columns_[column].name;
  const bool typeable = !name.empty() && is_letter(name[0]) && name != "none" &&
                        std::ranges::all_of(name, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
  return typeable && find_named_column(names_, name) == column ? name : std::to_string(column + 1);
}

std::string TableProfile::listing() const {
  constexpr std::size_t kMostShown = 12;
  std::string text;
  for (std::size_t column = 0; column < std::min(width(), kMostShown); ++column) {
    const std::string_view shown = names_.empty() && !rows_.empty() ? rows_[0].cell(column) : columns_[column].name;
    text += fmt::format("{}{} {}", column == 0 ? "" : ", ", column + 1, excerpt(shown));
  }
  return width() > kMostShown ? text + ", ..." : text;
}

}  // namespace graphmill
