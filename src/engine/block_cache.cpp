#include "engine/block_cache.hpp"

#include <algorithm>

namespace graphmill {
namespace {

constexpr unsigned kHintNodeBits = 9;
constexpr std::size_t kHints = 8192;
// A block's entries in the list and the map, and the least that a block is taken to need in all.
constexpr std::size_t kListedBlockBytes = 128;
constexpr std::size_t kLeastCachedBlockBytes = 8 * kKiB;

}  // namespace

BlockCache::BlockCache(Context& context, const Adjacency& view, const detail::Shape& shape, bool leads)
    : context_(&context),
      view_(&view),
      columns_(columns_read(shape, view)),
      leads_(leads),
      index_(context, view, context.spare() / 32),
      codec_(context.budget(), view.nodes()),
      stored_(context.budget(), std::max(BlockCodec::kMaxArcBytes, BlockCodec::kMaxRealBytes) + kReadSlack),
      hints_(context.budget(), kHints) {}

std::uint64_t BlockCache::whole_bytes() const {
  return bytes_for(view_->nodes(), view_->arcs()) + view_->blocks() * (bytes_for(0, 0) + kListedBlockBytes);
}

void BlockCache::reserve(std::size_t memory) {
  most_held_ = std::min<std::uint64_t>(view_->blocks(), memory / kLeastCachedBlockBytes + 2);
  list_claim_ = Claim(context_->budget(), most_held_ * kListedBlockBytes);
  const std::size_t largest = bytes_for(kMaxBlockNodes, kMaxBlockArcs);
  const std::size_t ring = std::min<std::uint64_t>(memory - memory / 64, whole_bytes());
  ring_ = Buffer<std::byte>(context_->budget(), std::max(ring, largest));
}

const BlockCache::Cached& BlockCache::first_block_of(Node node) {
  std::uint64_t& hint = hints_[(node >> kHintNodeBits) % kHints];
  if (hint - dropped_ < held_.size()) {
    const Cached& cached = held_[hint - dropped_];
    if (node - cached.records.first_node < cached.records.nodes && cached.records.hub_degree == 0) return cached;
  }
  const Cached& cached = load(index_.find(node));
  hint = serials_.at(cached.block);
  return cached;
}

bool BlockCache::continues(std::uint64_t block, Node node) {
  return block < view_->blocks() && index_.entry(block).first_node == node;
}

const BlockCache::Cached& BlockCache::load(std::uint64_t block) {
  if (const auto found = serials_.find(block); found != serials_.end()) return held_[found->second - dropped_];
  const BlockEntry entry = index_.entry(block);
  const std::size_t size = bytes_for(entry.nodes, entry.arcs);
  const std::size_t begin = make_room(size);
  detail::Records records = describe_block(index_, block, entry, leads_);

  auto* reals = reinterpret_cast<double*>(ring_.data() + begin);
  auto* const starts = reinterpret_cast<std::uint32_t*>(reals + (columns_.size() - 1) * entry.arcs);
  Node* const targets = starts + entry.nodes + 1 + kBlockPadding;
  records.starts = starts;
  records.targets = targets;
  for (const Column column : columns_) {
    const BlockEntry::Extent& extent = entry.extents[column];
    const Bytes bytes = view_->file(column).read(*context_, extent.offset, extent.size, stored_.span());
    if (column == kArcs) {
      view_->decode_arcs(codec_, entry, bytes, starts, targets);
    } else {
      view_->decode_reals(codec_, entry, column, bytes, reals);
      (column == kWeights ? records.weights : records.times) = reals;
      reals += entry.arcs;
    }
  }
  serials_[block] = misses();
  return held_.emplace_back(Cached{block, begin, begin + size, records});
}

std::size_t BlockCache::bytes_for(std::size_t nodes, std::size_t arcs) const {
  const std::size_t words = nodes + 1 + arcs + 2 * kBlockPadding;
  return sizeof(double) * ((columns_.size() - 1) * arcs + words / 2 + 1);
}

// Returns where the block can go: after the newest, or else at the start of the ring.
std::size_t BlockCache::make_room(std::size_t bytes) {
  const auto drop_oldest = [&] {
    serials_.erase(held_.front().block);
    held_.pop_front();
    ++dropped_;
  };
  if (held_.size() == most_held_) drop_oldest();
  std::size_t begin = held_.empty() ? 0 : held_.back().end;
  if (begin + bytes > ring_.size()) {
    while (!held_.empty() && held_.front().begin >= begin) drop_oldest();
    begin = 0;
  }
  while (!held_.empty() && held_.front().begin >= begin && held_.front().begin < begin + bytes) drop_oldest();
  return begin;
}

}  // namespace graphmill
