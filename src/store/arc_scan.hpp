// Plain passes over a view's node records, for work that is not a round of the engine.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "io/memory_plan.hpp"
#include "store/adjacency.hpp"

namespace graphmill {

// A decoded block. Node first_node + i has the arcs from starts[i] up to starts[i + 1].
struct ArcBlock {
  Node first_node = 0;
  std::uint32_t nodes = 0;
  bool hub = false;  // the block holds only a part of its one node's arcs
  const std::uint32_t* starts = nullptr;
  const Node* targets = nullptr;
  const double* weights = nullptr;  // null unless wanted and stored
  const double* times = nullptr;
  std::uint64_t hub_degree = 0;  // of all the parts
  bool first = true;             // false for the later parts of a hub

  [[nodiscard]] std::uint32_t arcs() const { return starts[nodes]; }
  [[nodiscard]] double weight(std::uint32_t arc) const { return weights == nullptr ? 1 : weights[arc]; }
  [[nodiscard]] double time(std::uint32_t arc) const { return times == nullptr ? 0 : times[arc]; }
  [[nodiscard]] std::span<const Node> of(std::uint32_t i) const {
    return {targets + starts[i], targets + starts[i + 1]};
  }
};

// Those of some ascending targets that are from `least` up to `end`.
inline std::span<const Node> between(std::span<const Node> targets, Node least, Node end) {
  if (targets.empty() || targets.back() < least) return {};
  const auto first = targets.front() >= least ? targets.begin() : std::ranges::lower_bound(targets, least);
  return {first, targets.back() < end ? targets.end() : std::lower_bound(first, targets.end(), end)};
}

// Reads blocks in order, in large pieces. For one thread. It takes about 1.2 MiB, and 0.6 MiB for each optional column.
// Movable.
class ArcScan {
 public:
  // One that leaps about does well to give its index some memory.
  ArcScan(Context& context, const Adjacency& adjacency, Wanted wanted = {}, std::size_t index_bytes = 0);
  BlockIndex& index() { return index_; }
  // Null at the end. The block lasts until the next call.
  const ArcBlock* next();
  // Makes next() go on from the first block that holds `node`.
  void seek(Node node);
  // Makes next() give the blocks from `first` up to `end`, and no others.
  void select(std::uint64_t first, std::uint64_t end);

  // Calls take(block) for each block that has some of the nodes from `first` up to `end`.
  template <class Take>
  void for_each_block(Node first, Node end, const Take& take) {
    seek(first);
    for (const ArcBlock* block = next(); block != nullptr && block->first_node < end; block = next()) {
      take(*block);
      if (!block->hub && block->first_node + block->nodes >= end) break;
    }
  }

  // Calls take(block, i) for each of those nodes, and again for each further block of a hub.
  template <class Take>
  void for_each_list(Node first, Node end, const Take& take) {
    for_each_block(first, end, [&](const ArcBlock& block) {
      const std::uint32_t stop = std::min(block.nodes, end - block.first_node);
      for (std::uint32_t i = std::max(first, block.first_node) - block.first_node; i < stop; ++i) take(block, i);
    });
  }

 private:
  // The piece of a column that was read last.
  struct Window {
    TransferBuffer buffer;
    std::uint64_t offset = 0;
    Bytes bytes;
    std::uint64_t limit = 0;  // nothing from here on will be wanted
  };

  void decode(const BlockEntry& entry);
  Bytes bytes_of(const BlockEntry& entry, Column column);

  Context* context_;
  const Adjacency* adjacency_;
  BlockIndex index_;
  BlockCodec codec_;
  std::array<Window, kColumnCount> windows_;
  Buffer<std::uint32_t> starts_;
  Buffer<Node> targets_;
  std::array<Buffer<double>, kColumnCount> reals_;  // empty for the arcs, and for a column that is not read
  ArcBlock block_;
  std::optional<std::uint64_t> decoded_;  // the block that block_ is
  std::uint64_t next_ = 0;
  std::uint64_t end_ = 0;
};

// What an ArcScan takes, rounded up.
std::size_t arc_scan_bytes(const Adjacency& adjacency, Wanted wanted);

// The same for all the threads of for_each_block, on any view.
inline std::size_t scan_bytes(const Context& context, Wanted wanted = {}) {
  return context.threads() * (1100 + (wanted.weights ? 600 : 0) + (wanted.times ? 600 : 0)) * kKiB;
}

// One of `count` equal parts of the blocks, each of which is spread over the whole view.
struct BlockShare {
  unsigned number = 0;
  unsigned count = 1;
};

// Hands every block to one of the context's threads, in no order. Each thread takes the memory of an ArcScan.
// Blocks that begin after the node `end`, or end before `first`, are left out.
void for_each_block(Context& context, const Adjacency& adjacency, Wanted wanted,
                    const std::function<void(unsigned worker, const ArcBlock& block)>& take, Node end = kNoNode,
                    Node first = 0, BlockShare share = {});

}  // namespace graphmill
