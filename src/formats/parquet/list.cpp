// A list of nodes as Parquet.
#include "formats/faults.hpp"
#include "formats/parquet/parquet.hpp"
#include "formats/parquet/row_scan.hpp"
#include "formats/printable.hpp"

namespace graphmill {
namespace {

std::vector<std::size_t> choose_list_columns(const parquet::Footer& footer, ListReader& rows) {
  std::vector<std::string> names;
  names.reserve(footer.columns.size());
  for (const parquet::Column& column : footer.columns) names.push_back(column.typed.name);
  if (names.empty()) throw DecodeError("it has no columns");
  const auto is_unread = [&](std::size_t column) {
    return footer.columns[column].typed.type == ColumnType::unread || footer.columns[column].typed.list;
  };
  std::vector<std::size_t> wanted = rows.choose_columns(names, names.size());
  // Of all the other columns, a nested one is only empty.
  const auto needed = std::span(wanted).first(
      rows.hints().value == ListValue::all || (rows.hints().value == ListValue::number && rows.asked().size() < 2)
          ? std::min<std::size_t>(wanted.size(), 1)
          : wanted.size());
  if (const auto unread = std::ranges::find_if(needed, is_unread); unread != needed.end()) {
    throw DecodeError(fmt::format("the column {} is nested, or of a type that is not read", excerpt(names[*unread])));
  }
  std::erase_if(wanted, is_unread);
  const std::size_t id = wanted.empty() ? 0 : wanted[0];
  if (wanted.size() > 1) wanted.erase(std::remove(wanted.begin() + 1, wanted.end(), id), wanted.end());
  return wanted;
}

}  // namespace

void read_parquet_list(InputStream& stream, ListReader& rows) try {
  const parquet::Footer footer = read_parquet_footer(stream);
  const std::vector<std::size_t> wanted = choose_list_columns(footer, rows);
  std::vector<Field> cells(footer.columns.size());
  std::vector<std::string> buffers(wanted.size());
  std::vector<TypedColumn> columns;
  columns.reserve(wanted.size());
  for (const std::size_t column : wanted) {
    columns.push_back(footer.columns[column].typed);
    cells[column].exact = is_exact(columns.back().type);
  }
  const bool has_two_ids = rows.hints().value == ListValue::id || rows.hints().value == ListValue::target;
  std::uint64_t number = 0;
  const auto take = [&](std::span<const ColumnValues> batch, std::size_t count) {
    stream.context().check();
    for (std::size_t i = 0; i < wanted.size() && number == 0; ++i) {
      if (columns[i].type == ColumnType::bytes && holds_binary(batch[i], count)) columns[i].type = ColumnType::hex;
    }
    for (std::size_t row = 0; row < count; ++row) {
      try {
        for (std::size_t i = 0; i < wanted.size(); ++i) {
          cells[wanted[i]].text = (i == 0 || has_two_ids ? id_text : cell_text)(columns[i], batch[i], row, buffers[i]);
        }
      } catch (const BadLine& bad) {
        throw line_error(stream.name(), number + 1, bad.what());
      }
      rows.row(cells, ++number);
    }
    return true;
  };
  parquet::RowGroups groups(footer, wanted);
  while (const std::optional<parquet::RowGroup> group = groups.next()) {
    std::uint64_t next = 0;
    parquet::scan_rows(footer, wanted, *group, next, group->rows, stream.decoder_bytes(), take);
  }
} catch (const parquet::OverBudget& need) {
  throw file_error(stream.name(), parquet::too_large_for_cap(need).what());
} catch (const DecodeError& error) {
  throw file_error(stream.name(), error.what());
}

}  // namespace graphmill
