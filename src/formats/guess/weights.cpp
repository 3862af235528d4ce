#include "formats/guess/weights.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <fmt/ranges.h>
#include "formats/guess/objections.hpp"
#include "formats/printable.hpp"
#include "formats/table/edge_maker.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr std::string_view kUsualWeightKey = "weight";
constexpr std::string_view kNoWeightsAdvice = "or with --weight-column none if each edge counts as 1";

bool has_part(const TableLayout& layout, std::size_t column) {
  return column == layout.source || column == layout.target || column == layout.time || column == layout.direction;
}

bool has_attribute(const TableProfile& table, std::size_t column, std::string_view key) {
  return std::ranges::any_of(table[column].values,
                             [key](std::string_view cell) { return attribute_of(cell, key).has_value(); });
}

// Where columns have no names, or only pandas' numbers, a weight follows ends that come first.
std::optional<std::size_t> positional_weight(const TableLayout& layout, const TableProfile& table, bool has_header) {
  std::size_t column = layout.direction == 1 ? 3 : 2;
  if (has_header) {
    column = table[0].name == "0" ? 2 : 3;
    if (column >= table.width() || table[column].name != "2") return std::nullopt;
  }
  if (column >= table.own_width() || has_part(layout, column)) return std::nullopt;
  const bool numbers = mostly(table.rows(), column, looks_numeric) || has_attribute(table, column, kUsualWeightKey);
  return numbers ? std::optional(column) : std::nullopt;
}

// The first of NetworkX's keys whose value is a number.
std::string_view numeric_key(std::string_view attributes) {
  for (std::string_view rest = attributes; attributes.starts_with('{') && contains(rest, '\'');) {
    rest.remove_prefix(rest.find('\'') + 1);
    const std::string_view key = take_while(rest, [](char c) { return c != '\''; });
    take_char(rest, '\'');
    if (parse_number(attribute_of(attributes, key).value_or(""))) return key;
  }
  return {};
}

// The likeliest first. Beside a column that is called weight, only those that are called some measure count.
std::vector<std::size_t> other_weights(const TableLayout& layout, const TableProfile& table) {
  const auto is_number = [](std::string_view cell) { return parse_weight(cell).has_value(); };
  const bool is_plain = layout.weight && plain_name(table[*layout.weight].name).starts_with(kUsualWeightKey);
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.own_width(); ++column) {
    const ColumnProfile& profile = table[column];
    if (has_part(layout, column) || column == layout.weight || profile.is_nested()) continue;
    const bool is_id = std::ranges::count(profile.words, "id") > 0 ||
                       (is_index_name(profile.name) && !table.names().empty()) ||
                       (column == 0 && (profile.counts_up || objection_to(table, 0).force == Objection::settled) &&
                        profile.topic == NameTopic::other);
    const bool is_measure = profile.topic == NameTopic::measure || find_weight_column({&profile.name, 1});
    if (is_id || profile.holds_stamps() || (layout.weight && profile.topic == NameTopic::time) ||
        (is_plain && !is_measure))
      continue;
    if (mostly(table.rows(), column, is_number)) columns.push_back(column);
  }
  std::ranges::stable_sort(columns, std::greater(), [&](std::size_t column) {
    return std::pair(table[column].topic == NameTopic::measure, column > layout.target);
  });
  return columns;
}

std::string doubt_about_unused(const TableLayout& layout, const TableProfile& table) {
  for (std::size_t column = 0; column < table.own_width() && !layout.weight; ++column) {
    const std::string_view key =
        has_part(layout, column) || table[column].values.empty() ? "" : numeric_key(table[column].values[0]);
    if (key.empty()) continue;
    return fmt::format(
        "the graph has no weights, but its input had the attribute {0}; import it with --weight-column {0}, {1}",
        excerpt(key), kNoWeightsAdvice);
  }
  const std::vector<std::size_t> columns = other_weights(layout, table);
  if (columns.empty()) return {};
  std::vector<std::string> listed;
  listed.reserve(columns.size());
  for (const std::size_t column : columns)
    listed.push_back(fmt::format("{} with {}", table.in_words(column), excerpt(table[column].values.at(0))));
  const std::string advice = fmt::format("import it with --weight-column {}", table.as_option(columns[0]));
  if (!layout.weight) {
    return fmt::format("the graph has no weights, but its input had numbers; {}, {}; the candidates are {}", advice,
                       kNoWeightsAdvice, fmt::join(listed, ", "));
  }
  return fmt::format(
      "the graph's weights are from {}, but its input had other numbers; {}, or with --weight-column {} to keep these; "
      "the other candidates are {}",
      table.in_words(*layout.weight), advice, table.as_option(*layout.weight), fmt::join(listed, ", "));
}

std::string doubt_about_times(const TableProfile& table, std::size_t column) {
  const bool called_so = table[column].topic == NameTopic::time;
  if (!called_so && !table[column].holds_stamps() && !table[column].holds_years()) return {};
  return fmt::format(
      "the graph's weights are from {0}, which {1}; import it with --time-column {2} if those are times, "
      "or with --weight-column {2} if they are weights",
      table.in_words(column), called_so ? "is called a time" : "seems to hold dates", column + 1);
}

}  // namespace

std::optional<std::size_t> attribute_column(const TableProfile& table, std::string_view key) {
  if (key.empty() || key == "none" || is_digits(key) || find_named_column(table.names(), key)) return std::nullopt;
  for (std::size_t column = 0; column < table.width(); ++column) {
    if (has_attribute(table, column, key)) return column;
  }
  return std::nullopt;
}

void choose_weight(TableLayout& layout, const TableProfile& table, bool has_header, const ImportOptions& options,
                   Reading& reading) {
  std::string_view why = "an option says so";
  if (options.weight_column.empty()) {
    why = "it is called so";
    layout.weight = find_weight_column(table.names().first(std::min(table.names().size(), table.own_width())));
    if (layout.weight && has_part(layout, *layout.weight)) layout.weight.reset();
    const bool ends_come_first = std::max(layout.source, layout.target) <= 2 && !layout.fans_out;
    if (!layout.weight && ends_come_first) {
      why = "it follows the ends, and holds numbers";
      layout.weight = positional_weight(layout, table, has_header);
      if (layout.weight) reading.weight_doubt = doubt_about_times(table, *layout.weight);
    }
    if (reading.weight_doubt.empty() && !layout.fans_out) reading.weight_doubt = doubt_about_unused(layout, table);
  }
  layout.weight_key.clear();
  if (!layout.weight) return;
  if (has_attribute(table, *layout.weight, kUsualWeightKey)) layout.weight_key = kUsualWeightKey;
  if (attribute_column(table, options.weight_column)) layout.weight_key = options.weight_column;
  reading.reasons.push_back(fmt::format("{} is the weight: {}", table.in_words(*layout.weight), why));
}

}  // namespace graphmill
