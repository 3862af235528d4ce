#include "formats/typed/typed_table.hpp"

#include <algorithm>
#include <cmath>

#include "formats/faults.hpp"
#include "formats/printable.hpp"

namespace graphmill {
namespace {

// Enough to tell what a cell is.
constexpr std::size_t kLongestSampledCell = 128;

bool holds_integers(const TypedColumn& column) {
  return column.type == ColumnType::integer || column.type == ColumnType::unsigned_integer ||
         (column.type == ColumnType::decimal && column.scale == 0);
}

// Each of these returns how many of the first `rows` it could take.
std::size_t rows_with_values(const ColumnValues& values, std::size_t rows) {
  if (values.present == nullptr) return rows;
  return static_cast<std::size_t>(std::find(values.present, values.present + rows, 0) - values.present);
}

std::size_t copy_ids(const TypedColumn& column, const ColumnValues& values, std::size_t rows, std::uint64_t* ids) {
  rows = rows_with_values(values, rows);
  std::uint64_t any = 0;
  for (std::size_t i = 0; i < rows; ++i) any |= ids[i] = values.words[i];
  const auto is_negative = [](std::uint64_t word) { return static_cast<std::int64_t>(word) < 0; };
  if (column.type == ColumnType::unsigned_integer || !is_negative(any)) return rows;
  return static_cast<std::size_t>(std::find_if(ids, ids + rows, is_negative) - ids);
}

std::size_t copy_numbers(const TypedColumn& column, const ColumnValues& values, std::size_t rows, double* numbers) {
  std::size_t i = 0;
  while (i < rows && values.has(i) && std::isfinite(numbers[i] = number_of(column, values.words[i]))) ++i;
  return i;
}

}  // namespace

TypedSample::TypedSample(std::vector<TypedColumn> columns, std::uint64_t rows)
    : columns_(std::move(columns)),
      rows_(std::min({rows, kProfiledRows, kProfiledCells / std::max<std::size_t>(columns_.size(), 1)}),
            std::vector<std::string>(columns_.size())),
      filled_(columns_.size()) {}

void TypedSample::add(std::size_t column, const ColumnValues& values, std::size_t rows) {
  std::string room;
  for (std::size_t row = 0; row < rows && wanted(column) > 0; ++row) {
    rows_[filled_[column]++][column] = cell_text(columns_[column], values, row, room).substr(0, kLongestSampledCell);
  }
}

std::span<const std::vector<std::string>> TypedSample::rows() const {
  return {rows_.data(), filled_.empty() ? 0 : std::ranges::max(filled_)};
}

FileKind TypedTable::start(std::string_view file, const TypedSample& sample) {
  columns_ = sample.columns();
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const TypedColumn& column : columns_) names.push_back(column.name);
  FileKind kind = cells_.start(file, names, sample.rows());
  used_ = cells_.used_columns();
  for (const std::size_t column : used_) {
    if (columns_[column].type != ColumnType::unread) continue;
    throw file_error(file, fmt::format("the column {} is nested, or of a type that is not read; choose others with "
                                       "--source-column, --target-column and --weight-column",
                                       excerpt(names[column])));
  }
  return kind;
}

TypedEdges::TypedEdges(const TypedTable& table, Batcher& batcher, bool skip_bad_rows)
    : table_(table),
      batcher_(batcher),
      maker_(table.layout(), batcher),
      skip_bad_rows_(skip_bad_rows),
      fields_(table.used().back() + 1),
      rooms_(table.used().size()) {
  const TableLayout& layout = table.layout();
  const std::vector<TypedColumn>& columns = table.columns();
  const auto holds_weights = [](ColumnType type) { return is_numeric(type) && type < ColumnType::date; };
  plain_ = !layout.named && has_plain_cells(layout) && holds_integers(columns[layout.source]) &&
           holds_integers(columns[layout.target]) && (!layout.weight || holds_weights(columns[*layout.weight].type)) &&
           (!layout.time || is_numeric(columns[*layout.time].type));
}

bool TypedEdges::add(std::span<const ColumnValues> batch, std::size_t rows, RowTally& tally) {
  // Trying costs a pass over the rows, so it is given up for a batch in which it seldom works.
  constexpr unsigned kMostMisses = 8;
  for (std::size_t row = 0, misses = 0; row < rows;) {
    const std::size_t plain = plain_ && misses < kMostMisses ? add_plain_rows(batch, row, rows - row) : 0;
    row += plain;
    tally.lines += plain;
    tally.edges += plain;
    if (plain > 0) continue;
    ++misses;
    add_as_text(batch, row++, tally);
    if (tally.bad.count > 0 && !skip_bad_rows_) return false;
  }
  return true;
}

std::size_t TypedEdges::place_of(std::size_t column) const {
  return static_cast<std::size_t>(std::ranges::find(table_.used(), column) - table_.used().begin());
}

// Up to the first row that has a null, a negative id or a number that needs a closer look.
std::size_t TypedEdges::add_plain_rows(std::span<const ColumnValues> batch, std::size_t first, std::size_t rows) {
  const TableLayout& layout = table_.layout();
  const EdgeRoom room = batcher_.room();
  rows = std::min(rows, room.capacity);
  const auto take = [&](std::size_t column, const auto& copy, auto* out) {
    rows = copy(table_.columns()[column], batch[place_of(column)].from(first), rows, out);
  };
  take(layout.source, copy_ids, room.sources);
  take(layout.target, copy_ids, room.targets);
  if (layout.weight) take(*layout.weight, copy_numbers, room.weights);
  if (layout.time) take(*layout.time, copy_numbers, room.times);
  batcher_.added(rows);
  return rows;
}

void TypedEdges::add_as_text(std::span<const ColumnValues> batch, std::size_t row, RowTally& tally) {
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const std::size_t column = table_.used()[i];
    fields_[column].text = cell_text(table_.columns()[column], batch[i], row, rooms_[i]);
  }
  try {
    maker_.add_row(fields_, tally);
  } catch (const BadLine& bad) {
    tally.bad.add(tally.lines, bad.what());
  }
  ++tally.lines;
}

}  // namespace graphmill
