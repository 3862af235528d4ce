#include "formats/guess/header.hpp"

#include <algorithm>

#include "formats/guess/column_names.hpp"
#include "formats/guess/profile.hpp"
#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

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
          is_asked_for(options.weight_column) || is_asked_for(options.time_column) ||
          std::ranges::any_of(options.where, [&](const std::string& condition) {
            return is_asked_for(std::string(RowFilter::column_name(condition)));
          }));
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
  const auto is_value = [](std::string_view cell) {
    const CellKind kind = kind_of_cell(cell);
    return kind == CellKind::date || (kind != CellKind::empty && looks_numeric(cell));
  };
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
  const bool letters =
      (is_one_of(source + "," + target, "u,v i,j") && !mostly(data, first, [](auto id) { return id.size() == 1; })) ||
      is_one_of(source + "," + target + "," + name_stem(row.cell(first + 2)), "s,p,o h,r,t");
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

// How far the names in `row` are from being those of nodes: 0, 1 for a doubt, or 2 for a header.
int header_evidence(const SampleRow& row, SampleRows data) {
  constexpr std::size_t kMostCompared = 32;
  const std::size_t width = std::min(row.width(), kMostCompared);
  const auto some_cell = [&](const auto& test) {
    return std::ranges::any_of(
        data, [&](const SampleRow& other) { return std::ranges::any_of(other.fields, test, &Field::text); });
  };
  std::vector<NameWords> names;
  std::vector<bool> recurs;
  int words = 0;
  for (std::size_t column = 0; column < width; ++column) {
    names.push_back(words_of_name(row.cell(column)));
    const std::string stem = name_stem(row.cell(column));
    recurs.push_back(some_cell([&](std::string_view cell) {
      return cell == row.cell(column) || (stem.size() > 1 && name_stem(cell) == stem);
    }));
    if (!recurs.back() && is_column_word(row.cell(column))) ++words;
  }
  // Among many codes, a few spell a word by chance, as AT and ID do.
  constexpr std::ptrdiff_t kRowsForEachChanceWord = 10;
  const auto has_word = [](const SampleRow& other) {
    return std::ranges::any_of(other.fields, is_column_word, &Field::text);
  };
  if (words > 0 && !data.empty() &&
      (recurs[0] || recurs[1] || std::ranges::count_if(data, has_word) * kRowsForEachChanceWord >= std::ssize(data)))
    words = 0;
  int evidence = std::min(words, 2);
  for (std::size_t a = 0; a < width; ++a) {
    for (std::size_t b = a + 1; b < width; ++b) {
      if (recurs[a] || recurs[b] || names[a] == names[b] || names[a].size() > names[b].size()) continue;
      if (std::max(pairing_of(names[a], names[b]), pairing_of(names[b], names[a])) < Pairing::twins) continue;
      // BRCA1 and BRCA2 differ by a marker too, but so do the names below them.
      const std::string& marker = *std::ranges::mismatch(names[b], names[a]).in1;
      if (marker.size() > 1 || is_node_word(name_stem(row.cell(a)))) return 2;
      const auto is_marked = [&](std::string_view cell) {
        const NameWords others = words_of_name(cell);
        return !others.empty() && (others.back().size() == 1 || (is_digits(others.back()) && is_digits(marker)));
      };
      if (!mostly(data, a, is_marked) && !mostly(data, b, is_marked)) evidence = std::max(evidence, words + 1);
    }
  }
  return std::min(evidence, 2);
}

bool looks_like_header(const SampleRow& row, SampleRows data) {
  if (data.empty()) return false;
  if (is_numbered_header(row) || has_row_names(row, data)) return true;
  if (numeric_cells(row) > 0 || filled_cells(row) < 2) return false;
  if (is_default_header(row, data)) return true;
  if (has_word_over_numbers(row, data)) return !ids_come_again(row, data, [](std::string_view id) { return id; });
  return (has_header_words(row, data) && !ids_come_again(row, data, name_stem)) || header_evidence(row, data) == 2;
}

}  // namespace

bool is_column_word(std::string_view cell) {
  const NameWords words = words_of_name(cell);
  if (words.size() == 1) return is_node_word(words[0]) || topic_of(words) != NameTopic::other;
  return words.size() > 1 && is_one_of(words.back(), "id code name type label") && std::ranges::none_of(cell, is_digit);
}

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

bool is_header_comment(const std::vector<std::string>& words, SampleRows data) {
  if (words.size() != usual_width(data) || !names_both_ends(words)) return false;
  const EndColumns ends = find_end_columns(words);
  const bool adjacent = *ends.source + 1 == *ends.target || *ends.target + 1 == *ends.source;  // not "from a to b"
  return adjacent && (ends.source != 0U || find_weight_column(words));
}

bool comment_names_columns(HeaderNames words, SampleRows data) {
  constexpr std::size_t kMostCompared = 32;
  if (words.size() != usual_width(data) || words.size() < 2 || std::ranges::any_of(words, looks_numeric)) return false;
  const auto from = std::ranges::find(words, "from");
  if (from != words.end() && from + 1 != words.end() && from[1] != "to") return false;  // "from a to b"
  std::vector<NameWords> names;
  for (const std::string& word : words.first(std::min(words.size(), kMostCompared)))
    names.push_back(words_of_name(word));
  const auto has_partner = [&](const NameWords& name) {
    return std::ranges::any_of(
        names, [&](const NameWords& other) { return &other != &name && pairing_of(name, other) != Pairing::none; });
  };
  return std::ranges::any_of(names, has_partner) || (is_column_word(words[0]) && is_column_word(words[1]));
}

bool might_start_with_header(SampleRows rows, const TableLayout& layout) {
  constexpr std::size_t kFewestTellingRows = 10;
  if (rows.empty() || rows[0].width() < 2 || numeric_cells(rows[0]) > 0) return false;
  if (rows.size() == 1) return header_evidence(rows[0], {}) == 2;  // an export with no rows
  rows = rows.first(std::min(rows.size(), kSampleRows));
  if (header_evidence(rows[0], rows.subspan(1)) > 0) return true;
  if (stands_out(rows, layout.source) && stands_out(rows, layout.target)) return true;
  if (rows.size() < kFewestTellingRows) return false;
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

bool stands_out(SampleRows rows, std::size_t column) {
  const auto classes_of = [column](const SampleRow& row) {
    unsigned classes = 0;
    for (const char c : row.cell(column)) classes |= is_digit(c) ? 1U : !is_letter(c) ? 0U : to_lower(c) == c ? 2U : 4U;
    return classes;
  };
  const unsigned first = classes_of(rows[0]);
  return rows.size() > 2 && first != 0 && first % 2 == 0 && std::ranges::count(rows, first, classes_of) == 1;
}

bool has_row_names(const SampleRow& header, SampleRows data) {
  return !data.empty() && header.width() >= 2 && header.fields[0].quoted &&
         std::ranges::all_of(data, [&](const SampleRow& row) {
           return row.width() == header.width() + 1 && row.fields[0].quoted && is_digits(row.cell(0));
         });
}

}  // namespace graphmill
