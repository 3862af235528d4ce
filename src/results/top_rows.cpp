#include "results/top_rows.hpp"

#include <algorithm>

namespace graphmill {

TopRows::TopRows(Context& context, std::uint64_t count, std::size_t width, std::size_t by)
    : context_(&context), count_(count), width_(width), by_(by), merged_(context.budget(), count * context.threads()) {
  while (heaps_.size() < context.threads())
    heaps_.push_back({{context.budget(), count}, {context.budget(), count * width}});
}

void TopRows::keep(Heap& heap, const RowRank& rank, const Cell* cells) const {
  Entry* const entries = heap.entries.data();
  if (heap.size < count_) {
    entries[heap.size].cells = &heap.cells[heap.size * width_];
    ++heap.size;
  } else {
    std::ranges::pop_heap(entries, entries + heap.size, {}, &Entry::rank);
  }
  entries[heap.size - 1].rank = rank;
  std::copy_n(cells, width_, entries[heap.size - 1].cells);
  std::ranges::push_heap(entries, entries + heap.size, {}, &Entry::rank);
}

void TopRows::for_each(const std::function<void(std::span<const Cell>)>& take) const {
  Entry* end = merged_.data();
  for (const Heap& heap : heaps_) end = std::copy_n(heap.entries.data(), heap.size, end);
  std::ranges::sort(merged_.data(), end, {}, [](const Entry& entry) { return entry.rank.row(); });
  for (const Entry& entry : std::span(merged_.data(), end)) {
    context_->check();
    take({entry.cells, width_});
  }
}

}  // namespace graphmill
