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
  if (lone_column_) columns_.emplace_back(schema);
  for (std::int64_t i = 0; !lone_column_ && i < schema.n_children; ++i) columns_.emplace_back(*schema.children[i]);
}

std::vector<TypedColumn> ArrowTable::columns() const {
  std::vector<TypedColumn> typed(columns_.size());
  std::ranges::transform(columns_, typed.begin(), &ArrowColumn::typed);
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
  return ArrowSlice{batch_, std::exchange(next_row_, next_row_ + rows), static_cast<std::size_t>(rows)};
}

ColumnValues ArrowTable::values(const ArrowSlice& slice, std::size_t column, ValueBuffers& buffers) const {
  const ArrowArray& batch = *slice.batch;
  const ArrowColumn& chosen = columns_[column];
  if (chosen.typed().type == ColumnType::unread) return {};
  try {
    if (lone_column_) return chosen.convert(batch, slice.first, slice.rows, buffers);
    const ColumnValues values =
        chosen.convert(*batch.children[column], batch.offset + slice.first, slice.rows, buffers);
    for (std::size_t row = 0; batch.null_count != 0 && row < slice.rows; ++row) {
      if (!is_valid(batch, slice.first + static_cast<std::int64_t>(row))) buffers.present[row] = 0;
    }
    return values;
  } catch (const BadLine& bad) {
    throw file_error(name_, bad.what());
  }
}

void ArrowTable::check(int error) const {
  if (error == 0) return;
  const char* cause = stream_->get_last_error(stream_.get());
  throw file_error(name_, cause != nullptr ? cause : std::generic_category().message(error));
}

}  // namespace graphmill::python
