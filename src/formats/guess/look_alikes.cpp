#include "formats/guess/look_alikes.hpp"

#include <algorithm>
#include <set>
#include <vector>

#include "formats/faults.hpp"
#include "formats/guess/column_names.hpp"
#include "formats/ids_text.hpp"
#include "formats/matrix.hpp"
#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// A square of numbers up to this size could as well be a few edges.
constexpr std::size_t kWidestEdgeRow = 3;
// Many neighbours have no row of their own, or none in the sample.
constexpr std::size_t kListedForEachKnown = 8;

// "(1, 2)" or "Row(src=1, dst=2)", as Python and Spark print pairs. The brackets would become parts of names.
bool is_tuple(const SampleRow& row) {
  const auto closes = [](std::string_view cell) { return cell.find_first_of(")]") != std::string_view::npos; };
  std::string_view first = row.cell(0);
  if (contains(first, '=')) take_while(first, is_letter);
  const bool opens = first.starts_with('(') || first.starts_with('[');
  return opens && !closes(first) && !row.fields[0].quoted && closes(row.fields.back().text);
}

// ["a", "b"]<TAB>3 or 1,2<TAB>3, as a MapReduce job writes a value for each edge.
bool has_pair_as_key(const SampleRow& row) {
  std::string_view text = row.text;
  std::string_view value = take_line(text);
  std::string_view key = take_while(value, [](char c) { return c != '\t'; });
  if (!looks_numeric(trimmed(value)) || !contains(key, ',')) return false;
  if ((key.starts_with('[') && key.ends_with(']')) || (key.starts_with('(') && key.ends_with(')'))) return true;
  if (take_char(key, '"') && key.ends_with('"')) key.remove_suffix(1);
  return !take_digits(key).empty() && take_char(key, ',') && is_digits(trimmed(key));
}

// A delimiter may end every row.
std::size_t width_of_grid(SampleRows rows) {
  const auto is_padded = [](const SampleRow& row) { return row.filled_width() < row.width(); };
  const bool padded = std::ranges::all_of(rows, is_padded) && std::ranges::all_of(rows, [](const SampleRow& row) {
                        return std::ranges::count(row.fields, "", &Field::text) == 1;
                      });
  return rows[0].width() - (padded ? 1 : 0);
}

// Whether `rows` hold a square of numbers from the column `first`, or as much of one as a sample can.
bool is_square_of_numbers(SampleRows rows, std::size_t first) {
  const std::size_t width = width_of_grid(rows);
  const std::size_t side = width - first;
  const bool cut_short = rows.size() >= kSampleRows || (rows.size() + 2) * width > kProfiledCells;
  if (width < first + 2 || (rows.size() != side && (!cut_short || rows.size() > side))) return false;
  return std::ranges::all_of(rows, [&](const SampleRow& row) {
    return row.width() >= width && row.filled_width() <= width &&
           std::ranges::all_of(std::span(row.fields).subspan(first, side), is_matrix_cell, &Field::text);
  });
}

// Whether such a square is all 0 and 1, or else has the symmetry and empty diagonal of weights between nodes.
bool has_matrix_pattern(SampleRows rows, std::size_t first) {
  const std::size_t side = width_of_grid(rows) - first;
  bool binary = true;
  bool hollow = true;
  bool symmetric = true;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < side; ++column) {
      const std::string_view cell = rows[row].cell(first + column);
      const double value = parse_weight(cell).value_or(0);
      binary = binary && (value == 0.0 || value == 1.0);
      hollow = hollow && (row != column || value == 0.0);
      symmetric = symmetric && (column >= rows.size() || cell == rows[column].cell(first + row));
    }
  }
  if (side > kWidestEdgeRow) return binary || hollow || symmetric;
  return side == kWidestEdgeRow && (binary || (hollow && symmetric));
}

// Rows start with the names of the columns, in order. R leaves out the corner above them.
bool is_labelled_matrix(const SampleRow& header, SampleRows data) {
  // Below an empty corner, words that head both rows and columns tell, even if a cell is spoilt.
  const auto heads_column = [&](const SampleRow& row) {
    return !looks_numeric(row.cell(0)) && row.cell(0) == header.cell(1 + static_cast<std::size_t>(&row - data.data()));
  };
  if (data.size() > 1 && header.cell(0).empty() && !header.cell(1).empty() && std::ranges::all_of(data, heads_column))
    return true;
  if (data.empty() || !is_square_of_numbers(data, 1)) return false;
  const std::size_t side = width_of_grid(data) - 1;
  const std::size_t width = header.filled_width();
  if (width != side && width != side + 1) return false;
  for (std::size_t row = 0; row < data.size(); ++row) {
    if (data[row].cell(0) != header.cell(width - side + row)) return false;
  }
  return side > kWidestEdgeRow || !looks_numeric(data[0].cell(0)) || has_matrix_pattern(data, 1);
}

bool is_bare_matrix(SampleRows rows, std::size_t first) {
  return !rows.empty() && is_square_of_numbers(rows, first) && has_matrix_pattern(rows, first);
}

bool has_distinct_labels(SampleRows rows) {
  return std::ranges::all_of(rows, [rows](const SampleRow& row) {
    return std::ranges::count(rows, row.cell(0), [](const SampleRow& other) { return other.cell(0); }) == 1;
  });
}

// Whether the rows are too wide for weighted edges, and all numbers after a label, with a would-be end that is mostly
// 0.
bool is_sparse_grid(SampleRows rows) {
  const auto is_numbers = [](const SampleRow& row) {
    return row.width() > kWidestEdgeRow &&
           std::ranges::all_of(std::span(row.fields).subspan(1), is_matrix_cell, &Field::text);
  };
  const auto is_zero = [](std::string_view cell) { return parse_weight(cell).value_or(0) == 0; };
  const auto is_bit = [&](std::string_view cell) { return is_zero(cell) || parse_weight(cell) == 1.0; };
  return rows.size() >= kWidestEdgeRow && std::ranges::all_of(rows, is_numbers) && mostly(rows, 1, is_bit) &&
         mostly(rows, 2, is_bit) &&
         std::ranges::any_of(rows, [&](const SampleRow& row) { return is_zero(row.cell(2)); });
}

// "0,1" above names: what pandas calls columns that have none.
bool starts_with_column_numbers(SampleRows rows) {
  for (std::size_t column = 0; column < rows[0].width(); ++column) {
    if (rows[0].cell(column) != std::to_string(column)) return false;
  }
  return rows[0].width() >= 2 && std::ranges::all_of(rows.subspan(1), [&](const SampleRow& row) {
           return row.width() == rows[0].width() && !(looks_numeric(row.cell(0)) && looks_numeric(row.cell(1)));
         });
}

// "3 2" above weighted rows.
bool starts_with_counts(SampleRows rows) {
  if (rows[0].width() > 2 || !std::ranges::all_of(rows[0].fields, is_digits, &Field::text)) return false;
  return std::ranges::all_of(rows.subspan(1), [&](const SampleRow& row) {
    return row.width() == rows[1].width() && looks_numeric(row.cell(rows[0].width()));
  });
}

std::optional<std::string> first_row_look_alike(SampleRows rows, std::uint64_t line, const ImportOptions& options) {
  if (rows.size() < 2 || options.skip_bad_lines) return std::nullopt;
  if (!options.header && options.ids == IdKind::automatic && starts_with_column_numbers(rows)) {
    return "this row seems to number the columns, as pandas does; use --header, or --ids string if it is an edge";
  }
  if (options.format != InputFormat::automatic || !starts_with_counts(rows)) return std::nullopt;
  return fmt::format(
      "this row is shorter than those below; if it counts the nodes or edges, use --skip-lines {}, and if each line is "
      "a node and its neighbours, use --format adjacency",
      line);
}

}  // namespace

std::optional<std::string> table_look_alike(SampleRows rows, SampleRows data, std::uint64_t line,
                                            const ImportOptions& options) {
  if (data.empty()) return std::nullopt;
  if (options.ids != IdKind::string && std::ranges::all_of(data, has_pair_as_key)) {
    return "each row is a pair and then a value; put source, target and value in three columns, or use --ids string if "
           "the pairs are names";
  }
  if (options.ids != IdKind::string && std::ranges::all_of(data, is_tuple)) {
    return "the rows are in brackets; remove them, or use --ids string if they belong to the names";
  }
  const bool told = options.format == InputFormat::edges || !options.source_column.empty() ||
                    names_both_ends(cells_of(rows[0])) || find_weight_column(cells_of(rows[0]));
  if (!told && (is_labelled_matrix(rows[0], rows.subspan(1)) || is_bare_matrix(data, 0))) {
    return fmt::format(
        "this looks like an adjacency matrix; use --format matrix{}, or --format edges if these rows are edges",
        line > 1 ? fmt::format(" --skip-lines {}", line - 1) : "");
  }
  return rows.size() == data.size() ? first_row_look_alike(rows, line, options) : std::nullopt;
}

bool looks_like_matrix(std::string_view text) {
  const std::vector<SampleRow> sample = sample_rows(text, guess_delimiter(text));
  const SampleRows rows = sample;
  if (rows.size() < 2 || names_both_ends(cells_of(rows[0])) || find_weight_column(cells_of(rows[0]))) return false;
  if (is_labelled_matrix(rows[0], rows.subspan(1))) return true;
  const bool words_above = std::ranges::none_of(rows[0].fields, is_matrix_cell, &Field::text);
  if (words_above) return rows[0].width() == rows[1].width() && is_bare_matrix(rows.subspan(1), 0);
  const bool words_before = !is_matrix_cell(rows[0].cell(0));
  return (words_before || rows[0].width() > kWidestEdgeRow + 1) && has_distinct_labels(rows) && is_bare_matrix(rows, 1);
}

std::string doubt_about_matrix(SampleRows data) {
  const auto is_long = [&](const SampleRow& row) {
    return row.width() > kWidestEdgeRow + 1 && row.width() == data[0].width() &&
           std::ranges::all_of(row.fields, looks_numeric, &Field::text);
  };
  if (data.size() == 2 && std::ranges::all_of(data, is_long)) {
    return "the two rows were read as two edges, but may be sources above their targets; save such an edge index "
           "transposed or with numpy.save, or give --source-column and --target-column if they are edges";
  }
  if (!is_sparse_grid(data) && !(is_bare_matrix(data, 1) && has_distinct_labels(data))) return {};
  return "the rows were read as edges, but look like a matrix's; use --format matrix, with --bipartite if its rows and "
         "columns are different things, or --format edges if they are edges";
}

std::string doubt_about_lists(SampleRows data) {
  if (data.empty()) return {};
  // No time of day ends in a colon.
  const auto ends_in_open_list = [](const SampleRow& row) {
    return row.fields.back().text.ends_with(':') && is_integer_list(row.fields.back().text);
  };
  if (2 * std::ranges::count_if(data, ends_in_open_list) > std::ssize(data)) {
    return "the rows were read as edges, but look like node records; save those with plain integers, tabs and no "
           "title, or use --format edges if they are edges";
  }
  // Lists of equal length pass for rows with commas, so the rows are split again.
  const std::vector<SampleRow> records = sample_rows({data.front().text.begin(), data.back().text.end()}, {});
  std::set<std::string_view> sources;
  for (const SampleRow& row : records) {
    if (row.cell(0).find_first_of(",;") != std::string_view::npos || !sources.insert(row.cell(0)).second) return {};
  }
  std::size_t listed = 0;
  std::size_t known = 0;
  for (const SampleRow& row : records) {
    std::string_view list = row.fields.back().text;
    if (row.width() > kWidestEdgeRow || looks_numeric(row.cell(0)) || sources.contains(list)) continue;
    if (list.find_first_of(",;") == std::string_view::npos) continue;
    for (; !list.empty(); list.remove_prefix(std::min<std::size_t>(list.size(), 1))) {
      const std::string_view item = take_while(list, [](char c) { return !contains(",;:", c); });
      listed += looks_numeric(item) ? 0 : 1;
      known += sources.count(item);
    }
  }
  if (known == 0 || known * kListedForEachKnown < listed) return {};
  return "the rows were read as edges, but end in lists of nodes; use --format adjacency, or --format edges if they "
         "are edges";
}

std::optional<std::uint64_t> counted_edges(SampleRows rows) {
  if (rows.size() < 3 || rows[0].width() > kWidestEdgeRow) return std::nullopt;
  const std::optional<std::uint64_t> nodes = parse_count(rows[0].cell(0));
  const bool as_in_matrix_market = rows[0].width() == kWidestEdgeRow;
  if (!nodes || (as_in_matrix_market && rows[0].cell(1) != rows[0].cell(0))) return std::nullopt;
  const auto is_within = [&](const SampleRow& row) {
    return parse_count(row.cell(0)).value_or(*nodes + 1) <= *nodes &&
           parse_count(row.cell(1)).value_or(*nodes + 1) <= *nodes;
  };
  return std::ranges::all_of(rows.subspan(1), is_within) ? parse_count(rows[0].fields.back().text) : std::nullopt;
}

void refuse_node_table(InputStream& stream) {
  const std::string_view line = stream.peek_line();
  const std::vector<SampleRow> rows = sample_rows(line, guess_delimiter(line));
  if (rows.empty() || names_both_ends(cells_of(rows[0]))) return;
  const std::string name = lower_case(stream.path().filename().string());
  const std::string stem = name.substr(0, name.find('.'));
  const bool named_so = contains(stem, "nodes") || contains(stem, "vertices") || contains(stem, "nodelist");
  const bool keyed = is_one_of(lower_case(rows[0].cell(0)), "id node node_id nodeid vertex vertex_id");
  if (is_one_of(stem, "nodes vertices") || (keyed && (named_so || lower_case(rows[0].cell(1)) == "label"))) {
    throw file_error(
        stream.name(),
        "this looks like a list of nodes; give it to --nodes or --labels, or use --format edges if it lists edges");
  }
}

}  // namespace graphmill
