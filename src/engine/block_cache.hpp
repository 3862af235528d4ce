// Decoded blocks of one view, for searches that visit nodes one at a time. The oldest block makes way for a new one.
#pragma once

#include <deque>
#include <unordered_map>
#include <vector>

#include "engine/routes.hpp"

namespace graphmill {

class BlockCache {
 public:
  // It takes fixed buffers now, and room for blocks in reserve().
  BlockCache(Context& context, const Adjacency& view, const detail::Shape& shape, bool leads);
  // What holding the whole view would take.
  [[nodiscard]] std::uint64_t whole_bytes() const;
  void reserve(std::size_t memory);

  // Calls take(records) for each block that holds arcs of the node.
  template <class Take>
  void for_each_block_of(Node node, const Take& take) {
    const Cached* cached = &first_block_of(node);
    take(cached->records);
    while (cached->records.hub_degree != 0 && continues(cached->block + 1, node)) {
      cached = &load(cached->block + 1);
      take(cached->records);
    }
  }

  [[nodiscard]] std::uint64_t misses() const { return dropped_ + held_.size(); }

 private:
  struct Cached {
    std::uint64_t block = 0;
    std::size_t begin = 0;  // in the ring
    std::size_t end = 0;
    detail::Records records;
  };

  const Cached& first_block_of(Node node);
  bool continues(std::uint64_t block, Node node);
  const Cached& load(std::uint64_t block);
  [[nodiscard]] std::size_t bytes_for(std::size_t nodes, std::size_t arcs) const;
  std::size_t make_room(std::size_t bytes);

  Context* context_;
  const Adjacency* view_;
  std::vector<Column> columns_;
  bool leads_;
  BlockIndex index_;
  BlockCodec codec_;
  Buffer<std::byte> stored_;
  Buffer<std::uint64_t> hints_;  // by some bits of a node: the serial number of a block that may hold it

  Buffer<std::byte> ring_;
  Claim list_claim_;
  std::size_t most_held_ = 1;
  std::deque<Cached> held_;                                   // oldest first
  std::uint64_t dropped_ = 0;                                 // so held_[i] has the serial number dropped_ + i
  std::unordered_map<std::uint64_t, std::uint64_t> serials_;  // by block
};

}  // namespace graphmill
