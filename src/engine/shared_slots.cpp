#include "engine/shared_slots.hpp"

#include <algorithm>

namespace graphmill {

SharedSlots::SharedSlots(const Paging& paging, const detail::Kernel& kernel, const ShuffleLayout& layout)
    : paging_(&paging),
      kernel_(&kernel),
      layout_(&layout),
      every_node_(kernel.shape().every_node),
      slots_(paging.context().budget(), layout.shared_nodes * layout.shuffle.message_bytes),
      guards_(layout.shared_partitions),
      has_messages_(paging.context().budget(), paging.pages()) {}

void SharedSlots::fold(std::size_t partition, const detail::Bin& messages) {
  const auto held = lock(partition);
  kernel_->fold(slots_.data(), 0, messages.targets, messages.messages, messages.size);
  note_messages({messages.targets, messages.size});
}

bool SharedSlots::absorb(std::uint32_t page, std::byte* slots) {
  const std::uint64_t first = std::uint64_t{page} << paging_->page_bits();
  if (first >= layout_->shared_nodes) return false;
  const auto held = lock(first >> layout_->shuffle.partition_bits);
  if (kernel_->absorb(&slots_[first * layout_->shuffle.message_bytes], slots, paging_->page_size(page)))
    has_messages_[page] = true;
  return true;
}

std::byte* SharedSlots::window(Node first) {
  const auto held = lock(std::uint64_t{first} >> layout_->shuffle.partition_bits);
  return &slots_[first * layout_->shuffle.message_bytes];
}

void SharedSlots::note_messages(std::span<const Node> targets) {
  if (every_node_) return;
  const unsigned page_bits = paging_->page_bits();
  bool* const noted = has_messages_.data();
  for (const Node target : targets) {
    // Testing first keeps the cache line shared with the threads in the next windows.
    if (!noted[target >> page_bits]) noted[target >> page_bits] = true;
  }
}

std::uint32_t SharedSlots::end_of_run(std::uint32_t page, std::uint32_t end) const {
  for (std::uint32_t next = page + 1; next < end && next - page <= paging_->most_page_step(); ++next) {
    if (has_messages_[next]) page = next;
  }
  return page + 1;
}

std::unique_lock<std::mutex> SharedSlots::lock(std::size_t partition) {
  std::unique_lock held(guards_[partition].mutex);
  if (!std::exchange(guards_[partition].cleared, true)) {
    const std::uint64_t first = std::uint64_t{partition} << layout_->shuffle.partition_bits;
    const std::uint64_t count =
        std::min(std::uint64_t{1} << layout_->shuffle.partition_bits, layout_->shared_nodes - first);
    kernel_->clear(&slots_[first * layout_->shuffle.message_bytes], count);
  }
  return held;
}

}  // namespace graphmill
