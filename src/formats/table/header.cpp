#include "formats/table/header.hpp"

#include <algorithm>

#include "formats/numbers.hpp"
#include "formats/table/column_names.hpp"
#include "formats/text.hpp"
#include "formats/times.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kMostTitleRows = 20;

std::ptrdiff_t numeric_cells(const SampleRow& row) {
  return std::ranges::count_if(row.fields, looks_numeric, &Field::text);
}

std::ptrdiff_t filled_cells(const SampleRow& row) {
  return std::ranges::count_if(row.fields, [](const Field& field) { return !field.text.empty(); });
}

// Where the ids would be: after any column of row numbers that the row leaves unnamed.
std::size_t first_filled(const SampleRow& row) {
  return static_cast<std::size_t>(
      std::ranges::find_if(row.fields, [](const Field& field) { return !field.text.empty(); }) - row.fields.begin());
}

bool has_numeric_ids(const SampleRow& row) {
  return looks_numeric(row.cell(first_filled(row))) && looks_numeric(row.cell(first_filled(row) + 1));
}

bool is_known_header(const SampleRow& row, const ImportOptions& options) {
  const std::vector<std::string> names = cells_of(row);
  const auto is_asked_for = [&names](const std::string& column) {
    return !column.empty() && !is_digits(column) && column != "none" && find_named_column(names, column);
  };
  return names.size() >= 2 &&
         (names_both_ends(names) || is_asked_for(options.source_column) || is_asked_for(options.target_column) ||
          is_asked_for(options.weight_column) || is_asked_for(options.time_column));
}

// A header that needs no guessing, below nothing that could be an edge.
std::optional<std::size_t> find_known_header(SampleRows rows, const ImportOptions& options) {
  for (std::size_t index = 0; index < std::min(rows.size(), kMostTitleRows); ++index) {
    const SampleRow& header = rows[index];
    if (has_numeric_ids(header)) break;
    if (!is_known_header(header, options)) continue;
    const bool numbers_follow = index + 1 < rows.size() && has_numeric_ids(rows[index + 1]);
    const auto could_be_edge = [&](const SampleRow& row) { return filled_cells(row) == filled_cells(header); };
    if (header.after_blank || numbers_follow || std::ranges::none_of(rows.first(index), could_be_edge)) return index;
    break;
  }
  return std::nullopt;
}

bool could_be_title(const SampleRow& row, std::size_t width) {
  const bool misfit = row.width() != width || filled_cells(row) < 2;
  return misfit && !is_digit(row.cell(first_filled(row))[0]) && 2 * numeric_cells(row) <= filled_cells(row);
}

// ",0,1": what pandas calls columns that have no names.
bool is_numbered_header(const SampleRow& row) {
  for (std::size_t column = 1; column < row.width(); ++column) {
    if (row.cell(column) != std::to_string(column - 1)) return false;
  }
  return row.width() > 2 && row.cell(0).empty();
}

// Whether any id in `data` is spelt like one of the two in `row`.
template <class Spell>
bool ids_come_again(const SampleRow& row, SampleRows data, Spell spell) {
  const std::size_t first = first_filled(row);
  const auto source = spell(row.cell(first));
  const auto target = spell(row.cell(first + 1));
  return std::ranges::any_of(data, [&](const SampleRow& other) {
    const auto is_either = [&](const auto& id) { return id == source || id == target; };
    return is_either(spell(other.cell(first))) || is_either(spell(other.cell(first + 1)));
  });
}

bool has_word_over_numbers(const SampleRow& row, SampleRows data) {
  const auto is_value = [](std::string_view cell) { return looks_numeric(cell) || parse_time(cell); };
  for (std::size_t column = 0; column < row.width(); ++column) {
    const std::string_view cell = row.cell(column);
    if (!cell.empty() && !is_digit(cell[0]) && mostly(data, column, is_value)) return true;
  }
  return false;
}

// "user,friend", "geneA,geneB", "u,v" above longer names, or anything with a "weight".
bool has_header_words(const SampleRow& row, SampleRows data) {
  const std::size_t first = first_filled(row);
  const std::string source = name_stem(row.cell(first));
  const std::string target = name_stem(row.cell(first + 1));
  const bool letters = source == "u" && target == "v" && !mostly(data, first, [](auto id) { return id.size() == 1; });
  const std::vector<std::string> names = cells_of(row);
  return (is_node_word(source) && is_node_word(target)) || letters || find_weight_column(names).value_or(0) > first + 1;
}

// "V1,V2", "_c0,_c1" or "node1,node2", above ids that are not made so.
bool is_default_header(const SampleRow& row, SampleRows data) {
  const auto prefix_of = [](std::string_view id) { return id.substr(0, id.find_last_not_of("0123456789") + 1); };
  const std::size_t first = first_filled(row);
  const std::string_view source = row.cell(first);
  const std::string prefix(prefix_of(source));
  const auto are = [&](char one, char other) {
    return source == prefix + one && row.cell(first + 1) == prefix + other;
  };
  if (!are('1', '2') && !are('0', '1')) return false;
  if (!is_one_of(prefix, "V X Var _c") && !is_node_word(name_stem(prefix))) return false;
  const auto is_alike = [&](std::string_view id) {
    return prefix_of(id) == prefix || (id.size() == source.size() && prefix_of(id).size() == prefix.size());
  };
  return std::ranges::none_of(
      data, [&](const SampleRow& other) { return is_alike(other.cell(first)) || is_alike(other.cell(first + 1)); });
}

bool looks_like_header(const SampleRow& row, SampleRows data) {
  if (data.empty()) return false;
  if (is_numbered_header(row) || has_row_names(row, data)) return true;
  if (numeric_cells(row) > 0 || filled_cells(row) < 2) return false;
  if (is_default_header(row, data)) return true;
  if (has_word_over_numbers(row, data)) return !ids_come_again(row, data, [](std::string_view id) { return id; });
  return has_header_words(row, data) && !ids_come_again(row, data, name_stem);
}

}  // namespace

TableTop find_table_top(SampleRows rows, const ImportOptions& options) {
  if (rows.empty() || options.header == false) return {};
  if (const std::optional<std::size_t> known = find_known_header(rows, options)) return {*known, true};

  const std::size_t width = usual_width(rows);
  std::size_t titles = 0;
  while (titles + 1 < std::min(rows.size(), kMostTitleRows) && could_be_title(rows[titles], width) &&
         !has_row_names(rows[titles], rows.subspan(titles + 1))) {
    ++titles;
  }
  const SampleRow& first = rows[titles];
  if (options.header == true || looks_like_header(first, rows.subspan(titles + 1))) return {titles, true};
  return {has_numeric_ids(first) || first.after_blank ? titles : 0, false};
}

TableTop find_repeated_top(SampleRows rows, const ImportOptions& options, const std::vector<std::string>& known) {
  const TableTop top = find_table_top(rows, options);
  if (!top.header) return {};
  const SampleRow& header = rows[top.titles];
  if (cells_of(header) == known || is_known_header(header, options)) return top;
  // With --header, a first row that is unlike the known header is still one, unless it is plainly an edge.
  return options.header == true && !has_numeric_ids(header) ? top : TableTop{};
}

bool is_header_comment(const std::vector<std::string>& words, SampleRows data) {
  if (words.size() != usual_width(data) || !names_both_ends(words)) return false;
  const EndColumns ends = find_end_columns(words);
  const bool adjacent = *ends.source + 1 == *ends.target || *ends.target + 1 == *ends.source;  // not "from a to b"
  return adjacent && (ends.source != 0U || find_weight_column(words));
}

bool might_start_with_header(SampleRows rows, const TableLayout& layout) {
  constexpr std::size_t kFewestTellingRows = 10;
  if (rows.size() < kFewestTellingRows || numeric_cells(rows[0]) > 0) return false;
  const auto stands_alone = [&](const SampleRow& row) {
    const auto has = [&](std::string_view id) {
      return id == row.cell(layout.source) || id == row.cell(layout.target);
    };
    return std::ranges::none_of(rows, [&](const SampleRow& other) {
      return &other != &row && (has(other.cell(layout.source)) || has(other.cell(layout.target)));
    });
  };
  return stands_alone(rows[0]) && std::ranges::count_if(rows.subspan(1), stands_alone) * 10 < std::ssize(rows);
}

std::vector<std::string> cells_of(const SampleRow& row) {
  std::vector<std::string> cells;
  cells.reserve(row.width());
  for (const Field& field : row.fields) cells.emplace_back(field.text);
  return cells;
}

bool has_row_names(const SampleRow& header, SampleRows data) {
  return !data.empty() && header.width() >= 2 && header.fields[0].quoted &&
         std::ranges::all_of(data, [&](const SampleRow& row) {
           return row.width() == header.width() + 1 && row.fields[0].quoted && is_digits(row.cell(0));
         });
}

}  // namespace graphmill
