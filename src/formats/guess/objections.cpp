#include "formats/guess/objections.hpp"

#include <algorithm>

#include "formats/text.hpp"

namespace graphmill {
namespace {

// Evidence from further columns is not worth the time in a very wide table.
constexpr std::size_t kMostComparedColumns = 64;

template <class Test>
bool some_other_column(const TableProfile& table, std::size_t column, const Test& test) {
  for (std::size_t other = 0; other < std::min(table.width(), kMostComparedColumns); ++other) {
    if (other != column && test(other)) return true;
  }
  return false;
}

bool is_title(const TableProfile& table, std::size_t column) {
  return column > 0 && table[column].kind == CellKind::text &&
         names_key_and_title(table[column - 1].words, table[column].words) && table.determines(column - 1, column);
}

// In "id,name,friend" the names are what another column refers to.
bool only_describes(const TableProfile& table, std::size_t column) {
  return is_title(table, column) && !some_other_column(table, column, [&](std::size_t other) {
           return table.shared(column, other) > 0 && !is_title(table, other);
         });
}

// "id" is a common name both for a row's number and for its source.
Objection objection_to_first(const TableProfile& table) {
  const ColumnProfile& first = table[0];
  const auto is_twin = [&](std::size_t other) { return pairing_of(first.words, table[other].words) >= Pairing::twins; };
  if (!first.is_distinct() || some_other_column(table, 0, is_twin)) return {};
  const std::string stem = name_stem(first.name);
  const bool leads_on = is_one_of(name_stem(table[1].name), "neighbour neighbor parent next");
  if (leads_on && pairing_of(table[1].words, table[2].words) < Pairing::twins) return {};
  if (is_one_of(stem, "index idx x row rownum rownumber edge eid")) {
    return {Objection::settled, "numbers the rows"};
  }
  const bool is_key = !first.words.empty() && is_one_of(first.words.back(), "id no nr num number key index");
  return is_key || first.counts_up ? Objection{Objection::slight, "may number the rows"} : Objection{};
}

}  // namespace

Objection objection_to(const TableProfile& table, std::size_t column) {
  const ColumnProfile& profile = table[column];
  const bool has_choice = table.own_width() > 2;
  if (is_time(profile.type.type)) return {Objection::settled, "holds dates or times"};
  if (has_choice && profile.is_nested()) return {Objection::settled, "is nested"};
  if (column >= table.own_width() && table.own_width() > 1) return {Objection::settled, "is a folder's key"};
  if (has_choice && column < table.names().size()) {
    if (is_index_name(profile.name)) return {Objection::settled, "has no name, as a column of row numbers has"};
    if (is_time_name(profile.name)) return {Objection::settled, "is called a time"};
    if (column == find_weight_column(table.names())) return {Objection::settled, "is called a weight"};
  }
  if (has_choice && !table.rows().empty() &&
      std::ranges::all_of(table.rows(), [column](const SampleRow& row) { return row.cell(column).empty(); }))
    return {Objection::by_name, "is empty"};
  if (profile.kind == CellKind::date) return {Objection::by_value, "holds dates or times"};
  if (profile.kind == CellKind::fraction) return {Objection::by_value, "holds fractions"};
  if (profile.topic == NameTopic::time) return {Objection::by_name, "is called a time"};
  if (profile.topic == NameTopic::measure) return {Objection::by_name, "is called a measure"};
  if (profile.topic == NameTopic::relation && has_choice) return {Objection::by_name, "is called a relation"};
  if (has_choice && only_describes(table, column)) return {Objection::by_name, "describes the column before it"};
  return column == 0 && has_choice ? objection_to_first(table) : Objection{};
}

bool has_relation_between(const TableProfile& table) {
  if (table.width() < 3 || table[0].kind != table[2].kind || table[2].holds_stamps() != table[0].holds_stamps())
    return false;
  const std::size_t relations = table[1].values.size();
  const std::size_t objects = table[2].values.size();
  const std::size_t subjects = table[0].values.size();
  const bool few = relations < objects && (relations < subjects || 2 * relations <= objects);
  // Among a few nodes, there may be more relations than nodes.
  const bool closed =
      2 * relations <= table[1].filled && table[0].kind == CellKind::text && 2 * table.shared(0, 2) > objects;
  return table[1].kind == CellKind::text && (few || closed) &&
         !some_other_column(table, 1, [&](std::size_t other) { return table.shared(1, other) > 0; });
}

}  // namespace graphmill
