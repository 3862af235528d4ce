#include "results/top_rows.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "results/cells.hpp"
#include "sort/ordered_bits.hpp"

namespace graphmill {
namespace {

// A rank's second word holds, from the top: what a double cannot of a large count, the ordinal, and room for the
// column and kind of a cell.
constexpr unsigned kRankOrdinalShift = 8;
constexpr unsigned kRankExcessShift = kRankOrdinalShift + 32;
constexpr std::uint64_t kLeastInexactCount = std::uint64_t{1} << 53;
constexpr std::uint64_t kExcessMask = (std::uint64_t{1} << 11) - 1;

std::optional<Words<2>> rank_of(const Cell& cell, Ordinal ordinal) {
  double value = 0;
  std::uint64_t excess = 0;
  if (const auto* real = std::get_if<double>(&cell)) {
    if (!std::isfinite(*real)) return std::nullopt;
    value = *real + 0.0;  // -0 ties with 0
  } else if (cell == Cell(kNoOrdinal)) {
    return std::nullopt;
  } else {
    const std::uint64_t count = word_of(cell);
    excess = count < kLeastInexactCount ? 0 : count & kExcessMask;
    value = static_cast<double>(count - excess);
  }
  const std::uint64_t position = static_cast<std::uint32_t>(ordinal);
  return Words<2>{~ordered_bits(value), (kExcessMask - excess) << kRankExcessShift | position << kRankOrdinalShift};
}

}  // namespace

TopRows::TopRows(Context& context, std::size_t memory, std::uint64_t count, std::size_t columns, std::size_t ranked_by)
    : context_(&context), count_(count), columns_(columns), ranked_by_(ranked_by) {
  if (count <= memory / sizeof(Row)) {
    heap_ = {context.budget(), count};
  } else {
    sorter_ = std::make_unique<Sorter<Words<3>>>(context, memory);
  }
}

void TopRows::offer(Ordinal ordinal, std::span<const Cell> cells) {
  const auto rank = rank_of(cells[ranked_by_], ordinal);
  if (!rank || count_ == 0) return;
  if (!sorter_) return keep_in_heap(*rank, ordinal, cells);
  for (std::size_t i = 0; i < columns_; ++i) {
    sorter_->push({(*rank)[0], (*rank)[1] | i << kCellKindBits | cells[i].index(), word_of(cells[i])});
  }
}

void TopRows::keep_in_heap(const Rank& rank, Ordinal ordinal, std::span<const Cell> cells) {
  if (held_ == count_) {
    if (heap_[0].rank < rank) return;
    std::pop_heap(heap_.begin(), heap_.end());
    --held_;
  }
  Row row{rank, {ordinal}};
  std::copy_n(cells.begin(), columns_, row.cells.begin() + 1);
  heap_[held_++] = row;
  std::push_heap(heap_.begin(), heap_.begin() + held_);
}

void TopRows::send(RowTranslator& rows) {
  if (sorter_) return send_sorted(rows);
  std::sort(heap_.begin(), heap_.begin() + held_);
  for (const Row& row : heap_.span().first(held_)) {
    context_->check();
    rows.add({row.cells.data(), 1 + columns_});
  }
}

void TopRows::send_sorted(RowTranslator& rows) {
  sorter_->sort();
  std::array<Cell, 1 + kMaxResultColumns> cells;
  for (std::uint64_t sent = 0; sent < count_ && !sorter_->empty(); ++sent) {
    context_->check();
    cells[0] = Ordinal{static_cast<std::uint32_t>(sorter_->front()[1] >> kRankOrdinalShift)};
    for (std::size_t i = 1; i <= columns_; ++i, sorter_->pop()) {
      cells[i] = cell_of(sorter_->front()[1], sorter_->front()[2]);
    }
    rows.add({cells.data(), 1 + columns_});
  }
}

}  // namespace graphmill
