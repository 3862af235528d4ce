#include "engine/block_cache.hpp"

#include <algorithm>
#include <bit>

namespace graphmill {
namespace {

constexpr std::size_t kFewestHints = 8192;
// A block's entries in the list and the map, and the least that a block is taken to need in all.
constexpr std::size_t kListedBlockBytes = 128;
constexpr std::size_t kLeastCachedBlockBytes = 8 * kKiB;

}  // namespace

BlockCache::BlockCache(Context& context, const Adjacency& view, const detail::Shape& shape, bool leads)
    : context_(&context),
      view_(&view),
      columns_(columns_read(shape, view)),
      leads_(leads),
      scan_(context, view, {.weights = shape.weights, .times = shape.times}, context.spare() / 64 / context.threads()),
      hints_(context.budget(), kFewestHints) {}

std::uint64_t BlockCache::whole_bytes() const {
  return bytes_for(view_->nodes(), view_->arcs()) + view_->blocks() * (bytes_for(0, 0) + kListedBlockBytes);
}

void BlockCache::reserve(std::size_t memory) {
  most_held_ = std::min<std::uint64_t>(view_->blocks(), memory / kLeastCachedBlockBytes + 2);
  list_claim_ = Claim(context_->budget(), most_held_ * kListedBlockBytes);
  const std::size_t hints = std::min(std::bit_ceil(view_->nodes() >> kHintNodeBits), std::bit_floor(memory / kKiB));
  if (hints > kFewestHints) {
    hints_ = {context_->budget(), hints};
    memory -= hints * sizeof(std::uint64_t);
  }
  const std::size_t largest = bytes_for(kMaxBlockNodes, kMaxBlockArcs);
  const std::size_t ring = std::min<std::uint64_t>(memory - memory / 64, whole_bytes());
  ring_ = Buffer<std::byte>(context_->budget(), std::max(ring, largest));
  ring_end_ = ring_.size();
}

bool BlockCache::expect(Node first, Node end, Node wanted_end) {
  const auto block_after = [&](Node node) {
    return node < view_->nodes() ? scan_.index().find(node) + 1 : view_->blocks();
  };
  wanted_end_ = block_after(wanted_end);
  const std::uint64_t first_block = scan_.index().find(first);
  const std::uint64_t end_block = block_after(end);
  const BlockEntry last = scan_.index().entry(end_block - 1);
  const BlockEntry start = scan_.index().entry(first_block);
  // One block more may be lost where the ring wraps.
  const std::uint64_t bytes = bytes_for(last.first_node + last.nodes - start.first_node,
                                        last.first_arc + last.arcs - start.first_arc + context_->tuning().block_arcs);
  ring_end_ = std::min<std::uint64_t>(2 * bytes, ring_.size());
  return bytes <= ring_.size() && end_block - first_block < most_held_;
}

const BlockCache::Cached& BlockCache::first_block_of(Node node) {
  if (const Cached* const cached = hinted(node)) return *cached;
  const Cached& cached = load(scan_.index().find(node));
  hint_for(node) = serials_.at(cached.block);
  return cached;
}

bool BlockCache::continues(std::uint64_t block, Node node) {
  return block < view_->blocks() && scan_.index().entry(block).first_node == node;
}

const BlockCache::Cached& BlockCache::load(std::uint64_t block) {
  if (const auto found = serials_.find(block); found != serials_.end()) return held_[found->second - dropped_];
  scan_.select(block, std::max(wanted_end_, block + 1));
  const ArcBlock& decoded = *scan_.next();
  const std::uint32_t arcs = decoded.arcs();
  const std::size_t size = bytes_for(decoded.nodes, arcs);
  const std::size_t begin = make_space(size);

  std::byte* next = ring_.data() + begin;
  const auto keep = [&]<class T>(const T* items, std::size_t count) -> const T* {
    if (items == nullptr) return nullptr;
    return static_cast<const T*>(std::memcpy(std::exchange(next, next + count * sizeof(T)), items, count * sizeof(T)));
  };
  detail::Records records = records_of(decoded, leads_);
  records.weights = keep(decoded.weights, arcs);
  records.times = keep(decoded.times, arcs);
  records.starts = keep(decoded.starts, decoded.nodes + 1);
  records.targets = keep(decoded.targets, arcs);
  serials_[block] = misses();
  return held_.emplace_back(Cached{block, begin, begin + size, records});
}

std::size_t BlockCache::bytes_for(std::size_t nodes, std::size_t arcs) const {
  const std::size_t words = nodes + 1 + arcs;
  return sizeof(double) * ((columns_.size() - 1) * arcs + words / 2 + 1);
}

// Returns where the block can go: after the newest, or else at the start of the ring.
std::size_t BlockCache::make_space(std::size_t bytes) {
  const auto drop_oldest = [&] {
    serials_.erase(held_.front().block);
    held_.pop_front();
    ++dropped_;
  };
  if (held_.size() == most_held_) drop_oldest();
  std::size_t begin = held_.empty() ? 0 : held_.back().end;
  if (begin + bytes > ring_end_) {
    while (!held_.empty() && held_.front().begin >= begin) drop_oldest();
    begin = 0;
  }
  while (!held_.empty() && held_.front().begin >= begin && held_.front().begin < begin + bytes) drop_oldest();
  return begin;
}

}  // namespace graphmill
