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
  TypedColumn as_text = columns_[column];
  if (as_text.type == ColumnType::bytes && holds_binary(values, std::min(rows, wanted(column))))
    columns_[column].type = ColumnType::hex;
  if (as_text.type == ColumnType::hex) as_text.type = ColumnType::bytes;
  std::string buffer;
  for (std::size_t row = 0; row < rows && wanted(column) > 0; ++row) {
    rows_[filled_[column]++][column] = cell_text(as_text, values, row, buffer).substr(0, kLongestSampledCell);
  }
}

std::vector<std::vector<std::string>> TypedSample::rows() const {
  std::vector<std::vector<std::string>> rows = rows_;
  rows.resize(filled_.empty() ? 0 : std::ranges::max(filled_));
  std::string buffer;
  for (std::vector<std::string>& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string_view bytes = row[column];
      if (columns_[column].type == ColumnType::hex)
        row[column] = cell_text(columns_[column], {.texts = &bytes}, 0, buffer);
    }
  }
  return rows;
}

FileKind TypedTable::start(std::string_view file, const std::filesystem::path& path, const TypedSample& sample) {
  columns_ = sample.columns();
  FileKind kind = cells_.start(file, path, columns_, sample.rows());
  std::vector<ColumnType*> ends;
  for (const std::size_t end : {layout().source, layout().target}) {
    if (end < columns_.size()) ends.push_back(&columns_[end].type);
  }
  const auto count = [&](ColumnType type) {
    return std::ranges::count_if(ends, [type](const ColumnType* end) { return *end == type; });
  };
  Schema& schema = kind.reading.schema.value();
  schema.signed_ids = layout().named && count(ColumnType::integer) == 2;
  // An id must be spelt alike at both ends and in every part, even where its bytes happen to be text.
  schema.hex_ids = count(ColumnType::hex) > 0 || (options_.schema && options_.schema->hex_ids);
  for (ColumnType* end : ends) {
    if (schema.hex_ids && *end == ColumnType::bytes) *end = ColumnType::hex;
  }
  return kind;
}

TypedEdges::TypedEdges(const TypedTable& table, Batcher& batcher, bool skip_bad_rows)
    : table_(table),
      batcher_(batcher),
      maker_(table.layout(), batcher),
      skip_bad_rows_(skip_bad_rows),
      fields_(table.columns().size()),
      buffers_(table.used().size()) {
  const TableLayout& layout = table.layout();
  const std::vector<TypedColumn>& columns = table.columns();
  const auto holds_weights = [](ColumnType type) { return is_numeric(type) && type < ColumnType::date; };
  plain_ = !layout.named && has_plain_cells(layout) && holds_integers(columns[layout.source]) &&
           holds_integers(columns[layout.target]) && (!layout.weight || holds_weights(columns[*layout.weight].type)) &&
           (!layout.time || (is_numeric(columns[*layout.time].type) &&
                             (layout.date_ticks == 1 || !is_time(columns[*layout.time].type))));
  for (const std::size_t column : table.used()) fields_[column].exact = is_exact(columns[column].type);
}

bool TypedEdges::add(std::span<const ColumnValues> batch, std::size_t rows, RowTally& tally) {
  const std::size_t target = table_.layout().target;
  if (target < fields_.size() && table_.columns()[target].list) return add_list(batch, rows, tally);
  // Trying costs a pass over the rows, so it is given up for a batch in which it seldom works.
  constexpr unsigned kMostMisses = 8;
  for (std::size_t row = 0, misses = 0; row < rows;) {
    const std::size_t plain = plain_ && misses < kMostMisses ? add_plain_rows(batch, row, rows - row) : 0;
    row += plain;
    tally.lines += plain;
    tally.edges += plain;
    if (plain > 0) continue;
    ++misses;
    add_as_text(batch, row, row, tally);
    ++row;
    ++tally.lines;
    if (tally.bad.count > 0 && !skip_bad_rows_) return false;
  }
  return true;
}

bool TypedEdges::add_list(std::span<const ColumnValues> batch, std::size_t items, RowTally& tally) {
  if (batch[place_of(table_.layout().target)].continues) --tally.lines;
  const auto goes_on = [&] { return tally.bad.count == 0 || skip_bad_rows_; };
  for (std::size_t item = 0; item < items && goes_on(); ++item) add_as_text(batch, 0, item, tally);
  ++tally.lines;
  return goes_on();
}

std::size_t TypedEdges::place_of(std::size_t column) const {
  return static_cast<std::size_t>(std::ranges::find(table_.used(), column) - table_.used().begin());
}

// Up to the first row that has a null, a negative id or a number that needs a closer look.
std::size_t TypedEdges::add_plain_rows(std::span<const ColumnValues> batch, std::size_t first, std::size_t rows) {
  const TableLayout& layout = table_.layout();
  const EdgeBuffer buffer = batcher_.free_space();
  rows = std::min(rows, buffer.capacity);
  const auto take = [&](std::size_t column, const auto& copy, auto* out) {
    rows = copy(table_.columns()[column], batch[place_of(column)].from(first), rows, out);
  };
  take(layout.source, copy_ids, buffer.sources);
  take(layout.target, copy_ids, buffer.targets);
  if (layout.weight) take(*layout.weight, copy_numbers, buffer.weights);
  if (layout.time) take(*layout.time, copy_numbers, buffer.times);
  batcher_.added(rows);
  return rows;
}

void TypedEdges::add_as_text(std::span<const ColumnValues> batch, std::size_t row, std::size_t item,
                             RowTally& tally) try {
  const TableLayout& layout = table_.layout();
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const std::size_t column = table_.used()[i];
    const auto text_of =
        layout.wary_of_ids && (column == layout.source || column == layout.target) ? id_text : cell_text;
    fields_[column].text =
        text_of(table_.columns()[column], batch[i], column == layout.target ? item : row, buffers_[i]);
  }
  maker_.add_row(fields_, tally);
} catch (const BadLine& bad) {
  tally.bad.add(tally.lines, bad.what());
}

}  // namespace graphmill
