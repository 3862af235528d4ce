#include "engine/combining_outbox.hpp"

#include <algorithm>

namespace graphmill {

CombiningOutbox::CombiningOutbox(const Paging& paging, const detail::Kernel& kernel, const ShuffleLayout& layout,
                                 SharedSlots& shared, MessageRuns& runs)
    : FoldingOutbox(paging, kernel, layout.own_slots),
      paging_(&paging),
      kernel_(&kernel),
      layout_(&layout),
      shared_(&shared),
      runs_(&runs),
      arena_(paging.context().budget(), layout.arena_bytes),
      open_chunks_(paging.context().budget(), layout.bins),
      newest_chunk_(paging.context().budget(), layout.bins),
      older_chunk_(paging.context().budget(), layout.arena_bytes / layout.chunk_bytes()) {
  window_bits = layout.bin_bits;
  bins = open_chunks_.data();
}

void CombiningOutbox::begin_round() {
  begin_folding();
  runs_->clear();
  empty_bins();
}

bool CombiningOutbox::is_crowded() const { return chunks_used_ >= older_chunk_.size() / 4; }

void CombiningOutbox::leave_ring(std::uint32_t page, std::byte* slots) {
  if (std::uint64_t{page} << paging_->page_bits() < layout_->shared_nodes) {
    shared_->absorb(page, slots);
  } else {
    FoldingOutbox::leave_ring(page, slots);
  }
}

void CombiningOutbox::make_room(detail::Bin& bin) {
  const bool full = free_chunk_ == kNoChunk && chunks_used_ == older_chunk_.size();
  if (full && fold_shared_bins() <= older_chunk_.size() / 8) spill();
  const std::uint32_t fresh =
      free_chunk_ == kNoChunk ? chunks_used_++ : std::exchange(free_chunk_, older_chunk_[free_chunk_]);
  older_chunk_[fresh] = std::exchange(newest_chunk_[&bin - bins], fresh);
  bin = chunk(fresh);
  if (chunks_used_ * layout_->chunk_bytes() > window_offset()) window_is_clear_ = false;
}

void CombiningOutbox::close() {
  empty_ring();
  if (layout_->shared_bins == layout_->bins || chunks_used_ * layout_->chunk_bytes() <= window_offset()) return;
  fold_shared_bins();
  spill();
}

void CombiningOutbox::for_each_chunk(std::size_t bin, const std::function<void(const detail::Bin&)>& take) const {
  for (std::uint32_t number = newest_chunk_[bin]; number != kNoChunk; number = older_chunk_[number]) {
    detail::Bin messages = chunk(number);
    messages.size = number == newest_chunk_[bin] ? bins[bin].size : messages.capacity;
    take(messages);
  }
}

std::byte* CombiningOutbox::window() {
  std::byte* const slots = arena_.data() + window_offset();
  if (!window_is_clear_) kernel_->clear(slots, layout_->window_nodes);
  window_is_clear_ = true;
  return slots;
}

detail::Bin CombiningOutbox::chunk(std::uint32_t number) const {
  std::byte* const start = arena_.data() + number * layout_->chunk_bytes();
  return {.targets = reinterpret_cast<Node*>(start),
          .messages = start + layout_->chunk_messages * sizeof(Node),
          .capacity = layout_->chunk_messages};
}

std::size_t CombiningOutbox::window_offset() const { return (arena_.size() - layout_->window_bytes()) / 64 * 64; }

std::size_t CombiningOutbox::fold_shared_bins() {
  std::size_t freed = 0;
  for (std::size_t bin = 0; bin < layout_->shared_bins; ++bin) {
    for_each_chunk(bin, [&](const detail::Bin& messages) { shared_->fold(bin, messages); });
    for (std::uint32_t& newest = newest_chunk_[bin]; newest != kNoChunk; ++freed) {
      const std::uint32_t older = std::exchange(older_chunk_[newest], free_chunk_);
      free_chunk_ = std::exchange(newest, older);
    }
    bins[bin] = {};
  }
  return freed;
}

void CombiningOutbox::spill() {
  for (std::size_t bin = 0; bin < layout_->bins; ++bin) {
    for_each_chunk(bin, [&](const detail::Bin& messages) { runs_->add_frame(messages); });
    runs_->end_bin();
  }
  empty_bins();
  window_is_clear_ = false;
  runs_->end_run(arena_.span());
}

void CombiningOutbox::empty_bins() {
  std::fill(open_chunks_.begin(), open_chunks_.end(), detail::Bin{});
  std::fill(newest_chunk_.begin(), newest_chunk_.end(), kNoChunk);
  free_chunk_ = kNoChunk;
  chunks_used_ = 0;
}

}  // namespace graphmill
