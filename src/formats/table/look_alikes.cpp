#include "formats/table/look_alikes.hpp"

#include <algorithm>
#include <vector>

#include "formats/faults.hpp"
#include "formats/numbers.hpp"
#include "formats/table/column_names.hpp"
#include "formats/table/header.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// A square of numbers up to this size could as well be a few edges.
constexpr std::size_t kWidestEdgeRow = 3;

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

// Whether `rows` hold a square of numbers from the column `first`, or as much of one as a sample can.
bool is_square_of_numbers(SampleRows rows, std::size_t first) {
  const std::size_t width = rows[0].filled_width();
  const std::size_t side = width - first;
  if (side < 2 || (rows.size() != side && (side < kSampleRows || rows.size() > side))) return false;
  return std::ranges::all_of(rows, [&](const SampleRow& row) {
    return row.filled_width() == width &&
           std::ranges::all_of(std::span(row.fields).subspan(first, side), looks_numeric, &Field::text);
  });
}

// Whether such a square is all 0 and 1, or else has the symmetry and empty diagonal of weights between nodes.
bool has_matrix_pattern(SampleRows rows, std::size_t first) {
  const std::size_t side = rows[0].filled_width() - first;
  bool binary = true;
  bool hollow = true;
  bool symmetric = true;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < side; ++column) {
      const std::string_view cell = rows[row].cell(first + column);
      const std::optional<double> value = parse_number(cell);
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
  if (data.empty() || !is_square_of_numbers(data, 1)) return false;
  const std::size_t side = data[0].filled_width() - 1;
  if (header.width() != side && header.width() != side + 1) return false;
  for (std::size_t row = 0; row < data.size(); ++row) {
    if (data[row].cell(0) != header.cell(header.width() - side + row)) return false;
  }
  return side > kWidestEdgeRow || !looks_numeric(data[0].cell(0)) || has_matrix_pattern(data, 1);
}

bool is_adjacency_matrix(SampleRows rows, SampleRows data) {
  return is_labelled_matrix(rows[0], rows.subspan(1)) || (is_square_of_numbers(data, 0) && has_matrix_pattern(data, 0));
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
  if (!told && is_adjacency_matrix(rows, data)) {
    return "this looks like an adjacency matrix, which is not read; save one edge a row, or use --format edges if "
           "these rows are edges";
  }
  return rows.size() == data.size() ? first_row_look_alike(rows, line, options) : std::nullopt;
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
    throw file_error(stream.name(),
                     "this looks like a list of nodes; give it to --nodes, or use --format edges if it lists edges");
  }
}

}  // namespace graphmill
