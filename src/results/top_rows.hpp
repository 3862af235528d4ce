// Leaves out rows that cannot be among the top K, before their ids are looked up: each thread keeps its best in a heap.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "io/context.hpp"
#include "results/rank.hpp"

namespace graphmill {

class TopRows {
 public:
  // Rows have `width` cells, of which the one at `by` counts. Only if it fits().
  TopRows(Context& context, std::uint64_t count, std::size_t width, std::size_t by);
  static bool fits(const Context& context, std::uint64_t count, std::size_t width, std::size_t memory) {
    return count <= memory / context.threads() / (2 * sizeof(Entry) + width * sizeof(Cell));
  }

  // From all threads at once. `row` rises with the rows' own order.
  void offer(unsigned worker, std::uint64_t row, const Cell* cells) {
    Heap& heap = heaps_[worker];
    const RowRank rank(cells[by_], row);
    if (rank.has_value() && (heap.size < count_ || (count_ > 0 && rank < heap.entries[0].rank)))
      keep(heap, rank, cells);
  }
  // The rows that were kept, in their own order.
  void for_each(const std::function<void(std::span<const Cell>)>& take) const;

 private:
  struct Entry {
    RowRank rank;
    Cell* cells;
  };
  struct alignas(64) Heap {
    Buffer<Entry> entries;  // with the worst on top
    Buffer<Cell> cells;
    std::size_t size = 0;
  };
  void keep(Heap& heap, const RowRank& rank, const Cell* cells) const;

  Context* context_;
  std::uint64_t count_;
  std::size_t width_;
  std::size_t by_;
  std::vector<Heap> heaps_;
  Buffer<Entry> merged_;
};

}  // namespace graphmill
