// A list of nodes as Parquet.
#include "formats/faults.hpp"
#include "formats/parquet/parquet.hpp"
#include "formats/parquet/row_scan.hpp"
#include "formats/printable.hpp"

namespace graphmill {
namespace {

std::vector<std::size_t> choose_list_columns(const parquet::Footer& footer, NodeListRows& rows) {
  std::vector<std::string> names;
  names.reserve(footer.columns.size());
  for (const parquet::Column& column : footer.columns) names.push_back(column.typed.name);
  if (names.empty()) throw DecodeError("it has no columns");
  const auto is_unread = [&](std::size_t column) { return footer.columns[column].typed.type == ColumnType::unread; };
  std::vector<std::size_t> wanted = rows.choose_columns(names);
  if (is_unread(wanted[0])) {
    throw DecodeError(fmt::format("the column {} is nested, or of a type that is not read", excerpt(names[wanted[0]])));
  }
  std::erase_if(wanted, is_unread);
  std::ranges::sort(wanted);
  return wanted;
}

}  // namespace

void read_parquet_list(InputStream& stream, NodeListRows& rows) try {
  const parquet::Footer footer = read_parquet_footer(stream);
  const std::vector<std::size_t> wanted = choose_list_columns(footer, rows);
  std::vector<Field> cells(wanted.back() + 1);
  std::vector<std::string> rooms(wanted.size());
  std::uint64_t number = 0;
  const auto take = [&](std::span<const ColumnValues> batch, std::size_t count) {
    stream.context().check();
    for (std::size_t row = 0; row < count; ++row) {
      for (std::size_t i = 0; i < wanted.size(); ++i) {
        cells[wanted[i]].text = cell_text(footer.columns[wanted[i]].typed, batch[i], row, rooms[i]);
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
