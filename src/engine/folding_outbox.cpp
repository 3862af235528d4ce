#include "engine/folding_outbox.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// A slot costs about a sixteenth as much to pass over as a message costs to sort.
constexpr std::uint64_t kSlotsAMessage = 16;

// Whether a fair part of a sample of the block's arcs end in the range.
bool points_into(const detail::Records& records, Node first, Node size) {
  constexpr std::uint32_t kSamples = 32;
  const std::uint32_t arcs = records.starts[records.nodes];
  std::uint32_t inside = 0;
  for (std::uint32_t i = 0; i < kSamples; ++i) inside += records.targets[i * arcs / kSamples] - first < size ? 1 : 0;
  return 4 * inside >= kSamples;
}

}  // namespace

FoldingOutbox::FoldingOutbox(const Paging& paging, const detail::Kernel& kernel, const SlotLayout& layout)
    : paging_(&paging),
      kernel_(&kernel),
      layout_(layout),
      slot_bytes_(kernel.shape().message_bytes),
      slots_(paging.context().budget(), (layout.slots() + detail::kSpareSlots) * slot_bytes_) {
  hot = slots_.data() + (layout.near_nodes + detail::kSpareSlots) * slot_bytes_;
  kernel.clear(&slots_[layout.near_nodes * slot_bytes_], detail::kSpareSlots);
}

void FoldingOutbox::begin_folding() {
  sent = 0;
  hot_nodes = 0;
}

void FoldingOutbox::approach(const detail::Records& records, std::uint32_t active) {
  warm_up();
  const Node size = layout_.near_nodes;
  const std::uint64_t arcs = records.starts[records.nodes];
  if (size == 0 || arcs == 0) return;
  const std::uint64_t middle = std::uint64_t{records.first_node} + records.nodes / 2;
  const auto first =
      static_cast<Node>(align_down(middle - std::min<std::uint64_t>(middle, size / 2), paging_->page_capacity()));
  const bool busy = arcs * active * kSlotsAMessage >= std::uint64_t{records.nodes} * paging_->page_capacity();
  const bool pays = busy && std::uint64_t{first} + size > hot_nodes && points_into(records, first, size);
  // A ring that is in use is kept for as long as it holds the block, since emptying it costs a pass over all of it.
  if (pays) {
    slide_ring(first, size);
  } else if (middle - near_first >= near_nodes) {
    slide_ring(0, 0);
  }
}

// Brings the hot array into use once the round has proved large enough to pay for a pass over it.
void FoldingOutbox::warm_up() {
  if (hot_nodes != 0) return;
  if (sent * kSlotsAMessage < layout_.hot_nodes && !is_crowded()) return;
  if (!std::exchange(hot_is_clear_, true)) kernel_->clear(hot, layout_.hot_nodes);
  hot_nodes = layout_.hot_nodes;
}

void FoldingOutbox::slide_ring(Node first, Node size) {
  if (size != 0 && !std::exchange(ring_is_clear_, true)) kernel_->clear(slots_.data(), size);
  const std::uint64_t end = std::min(std::uint64_t{near_first} + near_nodes, paging_->nodes());
  for (std::uint64_t leaving = near_first; leaving < end; leaving += paging_->page_capacity()) {
    if (leaving - first < size) continue;
    const auto page = static_cast<std::uint32_t>(leaving >> paging_->page_bits());
    leave_ring(page, &slots_[leaving % near_nodes * slot_bytes_]);
  }
  near_first = first;
  near_nodes = size;
}

void FoldingOutbox::leave_ring(std::uint32_t page, std::byte* slots) {
  kernel_->post(slots, page << paging_->page_bits(), paging_->page_size(page), *this);
}

}  // namespace graphmill
