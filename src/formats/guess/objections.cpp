#include "formats/guess/objections.hpp"

#include <algorithm>

#include "formats/text.hpp"

namespace graphmill {
namespace {

// "id" is a common name both for a row's number and for its source.
Objection objection_to_first(const TableProfile& table) {
  const ColumnProfile& first = table[0];
  if (!first.is_distinct() || pairing_of(first.words, table[1].words) >= Pairing::twins) return {};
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
  const bool has_choice = table.width() > 2;
  if (has_choice && column < table.names().size()) {
    if (is_index_name(profile.name)) return {Objection::settled, "has no name, as a column of row numbers has"};
    if (is_time_name(profile.name)) return {Objection::settled, "is called a time"};
    if (column == find_weight_column(table.names())) return {Objection::settled, "is called a weight"};
  }
  if (profile.kind == CellKind::date) return {Objection::by_value, "holds dates or times"};
  if (profile.kind == CellKind::fraction) return {Objection::by_value, "holds fractions"};
  if (profile.topic == NameTopic::time) return {Objection::by_name, "is called a time"};
  if (profile.topic == NameTopic::measure) return {Objection::by_name, "is called a measure"};
  if (profile.topic == NameTopic::relation && has_choice) return {Objection::by_name, "is called a relation"};
  return column == 0 && has_choice ? objection_to_first(table) : Objection{};
}

bool has_relation_between(const TableProfile& table) {
  if (table.width() < 3 || table[0].kind != table[2].kind || table[2].holds_stamps() != table[0].holds_stamps())
    return false;
  const std::size_t relations = table[1].values.size();
  const std::size_t objects = table[2].values.size();
  const bool few = relations < objects && 2 * relations <= std::max(table[0].values.size(), objects);
  // Among a few nodes, there may be more relations than nodes.
  const bool closed =
      2 * relations <= table[1].filled && table[0].kind == CellKind::text && 2 * table.shared(0, 2) > objects;
  return table[1].kind == CellKind::text && (few || closed) && table.shared(0, 1) == 0 && table.shared(1, 2) == 0;
}

}  // namespace graphmill
