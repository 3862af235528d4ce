#include "arrow_table.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include "formats/faults.hpp"

namespace graphmill::python {
namespace {

// Converted, they take a few tens of kilobytes for a column.
constexpr std::int64_t kSliceRows = 1024;

}  // namespace

ArrowTable::ArrowTable(SharedStream stream, std::string name) : stream_(std::move(stream)), name_(std::move(name)) {
  Owned<ArrowSchema> schema;
  check(stream_->get_schema(stream_.get(), &schema));
  lone_column_ = std::string_view(schema.format) != "+s";
  if (lone_column_) columns_.emplace_back(ArrowColumn(schema), 0);
  for (std::int64_t i = 0; !lone_column_ && i < schema.n_children; ++i)
    columns_.emplace_back(ArrowColumn(*schema.children[i]), i);
  put_index_first(
      columns_, metadata_value(schema, kPandasKey), [](const auto& column) { return column.first.typed().name; },
      [](const IndexLevel& level) { return std::pair(ArrowColumn(level), std::size_t{0}); });
}

std::vector<TypedColumn> ArrowTable::columns() const {
  std::vector<TypedColumn> typed(columns_.size());
  std::ranges::transform(columns_, typed.begin(), [](const auto& column) { return column.first.typed(); });
  return typed;
}

std::optional<ArrowSlice> ArrowTable::next() {
  while (!ended_ && (!batch_ || next_row_ == batch_->length)) {
    ended_ = true;  // and so it stays if the stream fails
    batch_ = std::make_shared<Owned<ArrowArray>>();
    next_row_ = 0;
    check(stream_->get_next(stream_.get(), batch_.get()));
    ended_ = batch_->release == nullptr;
  }
  if (ended_) return std::nullopt;
  const std::int64_t rows = std::min(kSliceRows, batch_->length - next_row_);
  return ArrowSlice{batch_, std::exchange(next_row_, next_row_ + rows), static_cast<std::size_t>(rows),
                    std::exchange(rows_taken_, rows_taken_ + static_cast<std::uint64_t>(rows))};
}

ColumnValues ArrowTable::values(const ArrowSlice& slice, std::size_t column, ValueBuffers& buffers) const {
  const ArrowArray& batch = *slice.batch;
  const auto& [chosen, child] = columns_[column];
  if (chosen.typed().type == ColumnType::unread || chosen.typed().list) return {};
  if (const std::optional<IndexRange>& range = chosen.range()) {
    buffers.words.resize(slice.rows);
    for (std::size_t row = 0; row < slice.rows; ++row)
      buffers.words[row] = range->start + (slice.row_in_table + row) * range->step;
    return {buffers.words.data()};
  }
  try {
    if (lone_column_) return chosen.convert(batch, slice.first, slice.rows, buffers);
    const ColumnValues values = chosen.convert(*batch.children[child], batch.offset + slice.first, slice.rows, buffers);
    for (std::size_t row = 0; batch.null_count != 0 && row < slice.rows; ++row) {
      if (!is_valid(batch, slice.first + static_cast<std::int64_t>(row))) buffers.present[row] = 0;
    }
    return values;
  } catch (const BadLine& bad) {
    throw file_error(name_, bad.what());
  }
}

void ArrowTable::for_items(const ArrowSlice& slice, std::size_t column, std::size_t row, ValueBuffers& buffers,
                           const std::function<bool(const ColumnValues&, std::size_t)>& take) const try {
  static constexpr std::uint8_t kAbsent = 0;
  const auto& [chosen, child] = columns_[column];
  const ArrowArray& lists = *slice.batch->children[child];
  const auto [first, count] =
      chosen.items_of(lists, slice.batch->offset + slice.first + static_cast<std::int64_t>(row));
  if (count <= 0) take({.present = &kAbsent}, 1);
  for (std::int64_t done = 0; done < count; done += kSliceRows) {
    const auto items = static_cast<std::size_t>(std::min(kSliceRows, count - done));
    ColumnValues values = chosen.convert(*lists.children[0], first + done, items, buffers);
    values.continues = done > 0;
    if (!take(values, items)) return;
  }
} catch (const BadLine& bad) {
  throw file_error(name_, bad.what());
}

void ArrowTable::check(int error) const {
  if (error == 0) return;
  const char* cause = stream_->get_last_error(stream_.get());
  throw file_error(name_, cause != nullptr ? cause : std::generic_category().message(error));
}

}  // namespace graphmill::python
