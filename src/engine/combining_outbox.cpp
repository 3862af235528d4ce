#include "engine/combining_outbox.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// A slot costs about a sixteenth as much to pass over as a message costs to sort.
constexpr std::uint64_t kSlotsAMessage = 16;

constexpr std::size_t kRingOffset = detail::kSpareSlots * kMaxStateBytes;

// Whether a fair part of a sample of the block's arcs end in the range.
bool points_into(const detail::Records& records, Node first, Node size) {
  constexpr std::uint32_t kSamples = 32;
  const std::uint32_t arcs = records.starts[records.nodes];
  std::uint32_t inside = 0;
  for (std::uint32_t i = 0; i < kSamples; ++i) inside += records.targets[i * arcs / kSamples] - first < size ? 1 : 0;
  return 4 * inside >= kSamples;
}

}  // namespace

CombiningOutbox::CombiningOutbox(const NodeFile& states, const detail::Kernel& kernel, const ShuffleLayout& layout,
                                 SharedSlots& shared, MessageRuns& runs)
    : states_(&states),
      kernel_(&kernel),
      layout_(&layout),
      shared_(&shared),
      runs_(&runs),
      slots_(states.context().budget(),
             kRingOffset + (std::size_t{layout.near_nodes} + layout.hot_nodes) * layout.message_bytes),
      arena_(states.context().budget(), layout.arena_bytes),
      open_chunks_(states.context().budget(), layout.bins),
      newest_chunk_(states.context().budget(), layout.bins),
      older_chunk_(states.context().budget(), layout.arena_bytes / layout.chunk_bytes()) {
  hot = slots_.data() + kRingOffset + layout.near_nodes * layout.message_bytes;
  window_bits = layout.bin_bits;
  bins = open_chunks_.data();
}

void CombiningOutbox::begin_round() {
  sent = 0;
  hot_nodes = 0;
  runs_->clear();
  empty_bins();
}

void CombiningOutbox::approach(const detail::Records& records, std::uint32_t active) {
  warm_up();
  const Node size = layout_->near_nodes;
  const std::uint64_t arcs = records.starts[records.nodes];
  if (size == 0 || arcs == 0) return;
  const std::uint64_t middle = std::uint64_t{records.first_node} + records.nodes / 2;
  const auto first =
      static_cast<Node>(align_down(middle - std::min<std::uint64_t>(middle, size / 2), states_->page_capacity()));
  const bool busy = arcs * active * kSlotsAMessage >= std::uint64_t{records.nodes} * states_->page_capacity();
  const bool pays = busy && std::uint64_t{first} + size > hot_nodes && points_into(records, first, size);
  // A ring that is in use is kept for as long as it holds the block, since emptying it costs a pass over all of it.
  if (pays) {
    slide_ring(first, size);
  } else if (middle - near_first >= near_nodes) {
    slide_ring(0, 0);
  }
}

// Brings the hot array into use once the round has proved large enough to pay for a pass over it.
void CombiningOutbox::warm_up() {
  if (hot_nodes != 0) return;
  if (sent * kSlotsAMessage < layout_->hot_nodes && chunks_used_ < older_chunk_.size() / 4) return;
  if (!std::exchange(hot_is_clear_, true)) kernel_->clear(hot, layout_->hot_nodes);
  hot_nodes = layout_->hot_nodes;
}

// The pages that leave the ring send one message for each node that got any.
void CombiningOutbox::slide_ring(Node first, Node size) {
  if (size != 0 && !std::exchange(ring_is_clear_, true)) kernel_->clear(&slots_[kRingOffset], size);
  const std::uint64_t end = std::min(std::uint64_t{near_first} + near_nodes, states_->nodes());
  for (std::uint64_t leaving = near_first; leaving < end; leaving += states_->page_capacity()) {
    if (leaving - first < size) continue;
    const auto page = static_cast<std::uint32_t>(leaving >> states_->page_bits());
    std::byte* const slots = &slots_[kRingOffset + leaving % near_nodes * layout_->message_bytes];
    if (leaving < layout_->shared_nodes) {
      shared_->absorb(page, slots);
    } else {
      kernel_->post(slots, static_cast<Node>(leaving), states_->page_size(page), *this);
    }
  }
  near_first = first;
  near_nodes = size;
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
  slide_ring(0, 0);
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
