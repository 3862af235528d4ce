#include "engine/combining_outbox.hpp"

#include <algorithm>

namespace graphmill {

CombiningOutbox::CombiningOutbox(Context& context, const detail::Kernel& kernel, const ShuffleLayout& layout,
                                 MessageRuns& runs)
    : kernel_(&kernel),
      layout_(&layout),
      runs_(&runs),
      hot_slots_(context.budget(), layout.hot_nodes * layout.message_bytes),
      arena_(context.budget(), layout.arena_bytes),
      open_chunks_(context.budget(), layout.bins),
      newest_chunk_(context.budget(), layout.bins),
      older_chunk_(context.budget(), layout.arena_bytes / layout.chunk_bytes()) {
  hot = hot_slots_.data();
  window_bits = layout.bin_bits;
  bins = open_chunks_.data();
}

void CombiningOutbox::begin_round() {
  sent = 0;
  hot_nodes = 0;
  runs_->clear();
  empty_bins();
}

void CombiningOutbox::warm_up() {
  // A slot costs about a sixteenth as much to pass over as a message costs to sort.
  constexpr std::uint64_t kSlotsAMessage = 16;
  if (hot_nodes != 0) return;
  if (sent * kSlotsAMessage < layout_->hot_nodes && chunks_used_ < older_chunk_.size() / 4) return;
  if (!hot_is_clear_) kernel_->clear(hot, layout_->hot_nodes);
  hot_is_clear_ = true;
  hot_nodes = layout_->hot_nodes;
}

void CombiningOutbox::make_room(detail::Bin& bin) {
  if (chunks_used_ == older_chunk_.size()) spill();
  std::uint32_t& newest = newest_chunk_[&bin - bins];
  older_chunk_[chunks_used_] = newest;
  newest = chunks_used_++;
  bin = chunk(newest);
  if (chunks_used_ * layout_->chunk_bytes() > window_offset()) window_is_clear_ = false;
}

void CombiningOutbox::close() {
  if (chunks_used_ * layout_->chunk_bytes() > window_offset()) spill();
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
  chunks_used_ = 0;
}

}  // namespace graphmill
