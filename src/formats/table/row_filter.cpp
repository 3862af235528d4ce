#include "formats/table/row_filter.hpp"

#include <algorithm>
#include <array>

#include "formats/faults.hpp"
#include "formats/ids_text.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "formats/times.hpp"

namespace graphmill {
namespace {

struct ConditionParts {
  std::string_view column;
  std::string_view relation;
  std::string_view value;
};

std::string_view without_outer_quotes(std::string_view text) {
  text = trimmed(text);
  const bool quoted = text.size() >= 2 && contains("'\"", text[0]) && text.back() == text[0];
  return quoted ? text.substr(1, text.size() - 2) : text;
}

// A sign beats " in ", which a column's name may hold: "time in days > 3".
ConditionParts parts_of_condition(std::string_view text) {
  constexpr std::array<std::string_view, 9> kRelations = {"!=", "<>", "<=", ">=", "==", "=", "<", ">", " in "};
  std::size_t at = std::min(text.find("!="), text.find_first_of("=<>"));
  if (at == std::string_view::npos) at = lower_case(text).rfind(" in ");
  if (at == std::string_view::npos) return {};
  const std::string rest = lower_case(text.substr(at));
  const std::string_view relation =
      *std::ranges::find_if(kRelations, [&](auto each) { return rest.starts_with(each); });
  return {without_outer_quotes(text.substr(0, at)), relation, trimmed(text.substr(at + relation.size()))};
}

std::vector<std::string_view> values_of_condition(const ConditionParts& parts) {
  std::string_view list = parts.value;
  if (parts.relation != " in ") return {without_outer_quotes(list)};
  if (list.starts_with('(') && list.ends_with(')')) list = list.substr(1, list.size() - 2);
  std::vector<std::string_view> values;
  do {
    values.push_back(without_outer_quotes(take_while(list, [](char c) { return c != ','; })));
  } while (take_char(list, ','));
  return values;
}

bool is_equality(std::string_view relation) { return relation == "=" || relation == "!="; }

template <class T>
int order_of(const T& a, const T& b) {
  return static_cast<int>(a > b) - static_cast<int>(a < b);
}

}  // namespace

std::string_view RowFilter::column_name(std::string_view condition) { return parts_of_condition(condition).column; }

RowFilter::RowFilter(const ImportOptions& options, const ColumnFinder& find_column, SampleRows sample)
    : unit_(options.time_unit) {
  for (const std::string& text : options.where) {
    const ConditionParts parts = parts_of_condition(text);
    if (parts.column.empty() || parts.value.empty() || contains("=<>", parts.value[0])) {
      throw UsageError(
          fmt::format("--where {}: expected COLUMN OP VALUE, where OP is =, !=, <, <=, >, >= or in", excerpt(text)));
    }
    Condition condition{text, find_column(parts.column), parts.relation, {}};
    if (parts.relation == "==" || parts.relation == " in ") condition.relation = "=";
    if (parts.relation == "<>") condition.relation = "!=";
    for (const std::string_view value : values_of_condition(parts)) {
      condition.values.push_back({std::string(value), parse_integer_id(value), parse_number(value), parse_date(value)});
    }
    check_comparable(condition, sample);
    conditions_.push_back(std::move(condition));
  }
}

void RowFilter::check_comparable(const Condition& condition, SampleRows sample) const {
  const auto refuse = [&](std::string_view cause) {
    throw UsageError(fmt::format("--where {}: {}", excerpt(condition.text), cause));
  };
  const auto is_number = [](std::string_view cell) { return parse_number(cell).has_value(); };
  const auto is_date = [](std::string_view cell) { return parse_date(cell).has_value(); };
  const auto is_seconds = [](std::string_view cell) { return could_be_unix_seconds(parse_number(cell).value_or(0)); };
  for (const Operand& value : condition.values) {
    if (mostly(sample, condition.column, is_date) && !value.date && !value.text.empty()) {
      refuse("the column holds dates, so give a whole one, such as 2024-01-31");
    }
    if (!mostly(sample, condition.column, is_number) || value.number) continue;
    if (value.date && !unit_ && !mostly(sample, condition.column, is_seconds)) {
      refuse("the column holds numbers that are not Unix seconds; give --time-unit, or a number in place of the date");
    }
    if (!value.date && !is_equality(condition.relation)) refuse("the column holds numbers, and the value is none");
  }
}

std::vector<std::size_t> RowFilter::columns() const {
  std::vector<std::size_t> columns;
  columns.reserve(conditions_.size());
  for (const Condition& condition : conditions_) columns.push_back(condition.column);
  return columns;
}

std::vector<std::string> RowFilter::doubts(std::span<const std::string> names, SampleRows sample) const {
  std::vector<std::string> doubts;
  for (const Condition& condition : conditions_) {
    const std::string_view value = parts_of_condition(condition.text).value;
    const std::string_view bare = without_outer_quotes(value);
    const bool is_quoted = bare != value && !contains(bare, value[0]);
    const auto has_value = [&](const SampleRow& row) { return row.cell(condition.column) == value; };
    if (is_quoted || std::ranges::any_of(sample, has_value)) continue;
    const std::string lower = lower_case(value);
    const bool joins =
        contains(lower, " and ") || contains(lower, " or ") || lower.find_first_of("&|,;") != std::string::npos;
    const bool is_column =
        !looks_numeric(value) &&
        (std::ranges::any_of(names, [&](const std::string& name) { return lower_case(name) == lower; }) ||
         is_one_of(value, "source target"));
    std::string_view remedy;
    if ((joins && !parts_of_condition(value).column.empty()) || contains(lower, " or "))
      remedy = "give each condition its own --where, and alternatives with 'in'";
    if (is_column) remedy = "two columns cannot be compared, but --drop-self-loops leaves out equal ends";
    if (remedy.empty()) continue;
    doubts.push_back(
        fmt::format("--where {} compares with the text {}; {}, or put the text in quotes if it is meant so",
                    excerpt(condition.text), excerpt(value), remedy));
  }
  return doubts;
}

// Empty if the cell is not of the value's kind.
std::optional<int> RowFilter::compare(std::string_view cell, const Operand& value) const {
  if (value.integer) {
    if (const std::optional<std::uint64_t> integer = parse_integer_id(cell)) return order_of(*integer, *value.integer);
  }
  if (!value.number && !value.date) return order_of(cell, std::string_view(value.text));
  if (const std::optional<double> number = parse_number(cell)) {
    return order_of(*number, value.number ? *value.number : *value.date * ticks_in_second(unit_.value_or(TimeUnit::s)));
  }
  const std::optional<double> date = value.date ? parse_date(cell) : std::nullopt;
  return date ? std::optional(order_of(*date, *value.date)) : std::nullopt;
}

bool RowFilter::holds(const Condition& condition, std::string_view cell) const {
  if (is_equality(condition.relation)) {
    const auto equals = [&](const Operand& value) { return cell == value.text || compare(cell, value) == 0; };
    return std::ranges::any_of(condition.values, equals) == (condition.relation == "=");
  }
  if (cell.empty() || is_missing_value(cell)) return false;  // as in SQL
  const std::optional<int> order = compare(cell, condition.values[0]);
  if (!order) {
    throw BadLine(fmt::format("{} is not {}, which --where {} needs", excerpt(cell),
                              condition.values[0].number ? "a number" : "an ISO 8601 date", excerpt(condition.text)));
  }
  return *order == 0 ? condition.relation.ends_with('=') : condition.relation.starts_with(*order < 0 ? '<' : '>');
}

bool RowFilter::passes(std::span<const Field> cells) const {
  std::string buffer;
  return std::ranges::all_of(conditions_, [&](const Condition& condition) {
    return holds(condition, condition.column < cells.size() ? cells[condition.column].value(buffer) : "");
  });
}

void RowFilter::mark_failures(const double* numbers, std::span<std::uint32_t> entries, std::uint32_t mark) const {
  std::vector<double> values;
  for (const Condition& condition : conditions_) {
    values.clear();
    for (const Operand& value : condition.values) {
      if (!value.number && !value.date) {
        throw UsageError(fmt::format("--where {}: {} is not a number", excerpt(condition.text), excerpt(value.text)));
      }
      values.push_back(value.number ? *value.number : *value.date * ticks_in_second(unit_.value_or(TimeUnit::s)));
    }
    const bool differs = condition.relation == "!=";
    const bool less = differs || condition.relation.starts_with('<');
    const bool greater = differs || condition.relation.starts_with('>');
    const bool equal = !differs && condition.relation.ends_with('=');
    const double first = values[0];
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const double number = numbers[i];
      bool holds = number < first ? less : (number > first ? greater : equal);
      for (std::size_t other = 1; other < values.size(); ++other) holds |= number == values[other];
      entries[i] = holds ? entries[i] : mark;
    }
  }
}

}  // namespace graphmill
