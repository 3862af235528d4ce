// Decoded blocks of one view, for searches that visit nodes one at a time. The oldest block makes way for a new one.
#pragma once

#include <cstring>
#include <deque>
#include <unordered_map>
#include <vector>

#include "engine/routes.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {

class BlockCache {
 public:
  // It takes fixed buffers now, and space for blocks in reserve().
  BlockCache(Context& context, const Adjacency& view, const detail::Shape& shape, bool leads);
  // What holding the whole view would take.
  [[nodiscard]] std::uint64_t whole_bytes() const;
  void reserve(std::size_t memory);

  // The nodes from `first` up to `end` are next, and then those up to `wanted_end`. Returns whether the blocks of the
  // former can all be held at once.
  bool expect(Node first, Node end, Node wanted_end);
  // The first node after the block that has this one.
  Node block_end(Node node) {
    const BlockEntry entry = scan_.index().entry(scan_.index().find(node));
    return entry.first_node + entry.nodes;
  }

  // Calls take(records) for each block that holds arcs of the node.
  template <class Take>
  void for_each_block_of(Node node, const Take& take) {
    const Cached* cached =
        last_ != nullptr && node - last_->records.first_node < last_->records.nodes ? last_ : &first_block_of(node);
    last_ = cached->records.hub_degree == 0 ? cached : nullptr;
    take(cached->records);
    while (cached->records.hub_degree != 0 && continues(cached->block + 1, node)) {
      cached = &load(cached->block + 1);
      take(cached->records);
    }
  }

  // The block with all of the node's arcs, if it is held and found at once. Else null.
  [[nodiscard]] const detail::Records* peek(Node node) const {
    const Cached* const cached = hinted(node);
    return cached != nullptr ? &cached->records : nullptr;
  }

  [[nodiscard]] std::uint64_t misses() const { return dropped_ + held_.size(); }

 private:
  struct Cached {
    std::uint64_t block = 0;
    std::size_t begin = 0;  // in the ring
    std::size_t end = 0;
    detail::Records records;
  };

  static constexpr unsigned kHintNodeBits = 9;

  [[nodiscard]] std::uint64_t& hint_for(Node node) const {
    return hints_[(node >> kHintNodeBits) & (hints_.size() - 1)];
  }
  [[nodiscard]] const Cached* hinted(Node node) const {
    const std::uint64_t offset = hint_for(node) - dropped_;
    if (offset >= held_.size()) return nullptr;
    const Cached& cached = held_[offset];
    return node - cached.records.first_node < cached.records.nodes && cached.records.hub_degree == 0 ? &cached
                                                                                                     : nullptr;
  }
  const Cached& first_block_of(Node node);
  bool continues(std::uint64_t block, Node node);
  const Cached& load(std::uint64_t block);
  [[nodiscard]] std::size_t bytes_for(std::size_t nodes, std::size_t arcs) const;
  std::size_t make_space(std::size_t bytes);

  Context* context_;
  const Adjacency* view_;
  std::vector<Column> columns_;
  bool leads_;
  ArcScan scan_;
  std::uint64_t wanted_end_ = 0;  // the blocks before this one are read along with any other
  Buffer<std::uint64_t> hints_;   // by some bits of a node: the serial number of a block that may hold it

  const Cached* last_ = nullptr;  // the block of the last node, unless that was a hub

  Buffer<std::byte> ring_;
  std::size_t ring_end_ = 0;  // a short ring stays in the CPU's caches
  Claim list_claim_;
  std::size_t most_held_ = 1;
  std::deque<Cached> held_;                                   // oldest first
  std::uint64_t dropped_ = 0;                                 // so held_[i] has the serial number dropped_ + i
  std::unordered_map<std::uint64_t, std::uint64_t> serials_;  // by block
};

// Has a node send along all the routes. A message to itself must not change its state meanwhile.
inline void send_from(const detail::Kernel& kernel, std::deque<BlockCache>& routes, Node node, Bytes state,
                      detail::Frontier& frontier, detail::Outbox& outbox, Round& round) {
  alignas(kCacheLine) std::array<std::byte, kMaxStateBytes> copy;
  // A fixed size takes no call.
  if (state.size() == 4) {
    std::memcpy(copy.data(), state.data(), 4);
  } else if (state.size() == 8) {
    std::memcpy(copy.data(), state.data(), 8);
  } else {
    std::memcpy(copy.data(), state.data(), state.size());
  }
  for (BlockCache& route : routes) {
    route.for_each_block_of(node, [&](const detail::Records& records) {
      kernel.map_one(copy.data(), records.edges(node), frontier, outbox, round);
    });
  }
}

}  // namespace graphmill
