#include "output/batch_sink.hpp"

#include <algorithm>
#include <cmath>

#include "formats/numbers.hpp"
#include "graphmill/error.hpp"

namespace graphmill {

std::size_t RowBatch::most_rows(std::span<const std::string_view> columns) {
  std::size_t name_bytes = 1;
  for (const std::string_view name : columns) name_bytes += name.size();
  const std::size_t by_cells = kMostCells / std::max<std::size_t>(columns.size(), 1);
  return std::clamp<std::size_t>(std::min(by_cells, 2 * kMostText / name_bytes), 1, kMostRows);
}

void RowBatch::add(std::span<const Value> cells) {
  if (cells.size() != columns_ || has_lists()) throw UsageError("a row needs one cell for each column");
  if (cells_.empty()) cells_.resize(most_rows_ * columns_);
  copy_cells(cells, cells_.data() + rows_++ * columns_);
}

void RowBatch::add(std::span<const Value> cells, std::span<const Value> items) {
  if (cells.size() + 1 != columns_ || items.empty() || list_ends_.size() != rows_) {
    throw UsageError("if a row has a list, all need one: in the last column, and not empty");
  }
  if (cells_.empty()) cells_.resize(most_rows_ * columns_);
  copy_cells(cells, cells_.data() + rows_++ * columns_);
  items_.resize(items_.size() + items.size());
  copy_cells(items, items_.data() + items_.size() - items.size());
  list_ends_.push_back(static_cast<std::uint32_t>(items_.size()));
}

void RowBatch::copy_cells(std::span<const Value> cells, Value* next) {
  for (const Value& cell : cells) {
    if (const auto* text = std::get_if<std::string_view>(&cell); text != nullptr && !text->empty()) {
      auto* const copy = static_cast<char*>(text_.allocate(text->size(), 1));
      *next++ = std::string_view(copy, text->copy(copy, text->size()));
      text_bytes_ += text->size();
      continue;
    }
    if (const auto* real = std::get_if<double>(&cell)) {
      if (std::abs(*real) > static_cast<double>(kMostExactWhole) && std::isfinite(*real)) text_bytes_ += kLongestNumber;
    }
    *next++ = cell;
  }
}

void RowBatch::clear() {
  rows_ = text_bytes_ = 0;
  items_.clear();
  list_ends_.clear();
  text_.release();
}

void BatchSink::begin(std::span<const std::string_view> columns) {
  // Rows that come one by one must stay within the 2 MiB that a Context sets aside for a sink.
  constexpr std::size_t kMostSerialCells = 3 * RowBatch::kMostRows;
  batch_.emplace(columns.size(), std::min(RowBatch::most_rows(columns), kMostSerialCells / (columns.size() | 1U) + 1));
  start(columns);
}

void BatchSink::row(std::span<const Value> cells) {
  if (!batch_) throw UsageError("a result's rows come after begin()");
  batch_->add(cells);
  if (batch_->is_full()) write_batch();
}

void BatchSink::list_row(std::span<const Value> cells, std::span<const Value> items) {
  if (!batch_) throw UsageError("a result's rows come after begin()");
  batch_->add(cells, items);
  if (batch_->is_full()) write_batch();
}

void BatchSink::end() {
  if (batch_ && batch_->rows() > 0) write_batch();
  finish();
}

void BatchSink::write_batch() {
  if (!encoder_) encoder_ = make_encoder();
  encoder_->encode(*batch_);
  encoder_->write();
  batch_->clear();
}

}  // namespace graphmill
