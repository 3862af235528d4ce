#include "engine/shared_slots.hpp"

#include <algorithm>

namespace graphmill {

SharedSlots::SharedSlots(const Paging& paging, const detail::Kernel& kernel, const ShuffleLayout& layout)
    : paging_(&paging),
      kernel_(&kernel),
      layout_(&layout),
      every_node_(kernel.shape().every_node),
      slots_(paging.context().budget(), layout.shared_nodes * layout.message_bytes),
      guards_(layout.shared_bins),
      has_mail_(paging.context().budget(), paging.pages()) {}

void SharedSlots::fold(std::size_t bin, const detail::Bin& messages) {
  const auto held = lock(bin);
  kernel_->fold(slots_.data(), 0, messages.targets, messages.messages, messages.size);
  note_mail({messages.targets, messages.size});
}

void SharedSlots::absorb(std::uint32_t page, std::byte* slots) {
  const std::uint64_t first = std::uint64_t{page} << paging_->page_bits();
  const auto held = lock(first >> layout_->bin_bits);
  if (kernel_->absorb(&slots_[first * layout_->message_bytes], slots, paging_->page_size(page))) has_mail_[page] = true;
}

std::byte* SharedSlots::window(Node first) {
  const auto held = lock(std::uint64_t{first} >> layout_->bin_bits);
  return &slots_[first * layout_->message_bytes];
}

void SharedSlots::note_mail(std::span<const Node> targets) {
  if (every_node_) return;
  const unsigned page_bits = paging_->page_bits();
  bool* const has_mail = has_mail_.data();
  for (const Node target : targets) {
    // Testing first keeps the cache line shared with the threads in the next windows.
    if (!has_mail[target >> page_bits]) has_mail[target >> page_bits] = true;
  }
}

std::unique_lock<std::mutex> SharedSlots::lock(std::size_t bin) {
  std::unique_lock held(guards_[bin].mutex);
  if (!std::exchange(guards_[bin].cleared, true)) {
    const std::uint64_t first = std::uint64_t{bin} << layout_->bin_bits;
    const std::uint64_t count = std::min(std::uint64_t{1} << layout_->bin_bits, layout_->shared_nodes - first);
    kernel_->clear(&slots_[first * layout_->message_bytes], count);
  }
  return held;
}

}  // namespace graphmill
