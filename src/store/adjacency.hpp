// One view's node records on disk: the blocks of three columns, and the index that finds and checks them.
//
// Blocks cover every node in order, those without arcs too. A node's arcs are sorted by target, then time, then weight.
// A node with more arcs than a block holds is a hub: it has consecutive blocks to itself. No other node is split.
#pragma once

#include <array>
#include <cstdint>

#include "io/file.hpp"
#include "store/block.hpp"

namespace graphmill {

enum Column : unsigned { kArcs, kWeights, kTimes, kColumnCount };

// Which of the optional columns a reader wants. One that the graph lacks is left out.
struct Wanted {
  bool weights = false;
  bool times = false;
};

struct BlockEntry {
  struct Extent {
    std::uint64_t offset = 0;  // in each column, a block begins where the one before it ends
    std::uint32_t size = 0;
    std::uint64_t checksum = 0;
  };

  std::uint64_t first_arc = 0;  // how many arcs the blocks before this one hold
  Node first_node = 0;
  std::uint32_t nodes = 0;
  std::uint32_t arcs = 0;
  bool hub = false;
  std::array<Extent, kColumnCount> extents;
};

// Immutable, and safe to share between threads. It holds no memory to speak of.
class Adjacency {
 public:
  [[nodiscard]] std::uint64_t nodes() const;
  [[nodiscard]] std::uint64_t arcs() const;
  [[nodiscard]] std::uint64_t blocks() const;
  [[nodiscard]] bool has(Column column) const;
  [[nodiscard]] const Readable& file(Column column) const;

  // Check one column of a block against its entry and decode it, as BlockCodec does. They throw DamagedError.
  void decode_arcs(BlockCodec& codec, const BlockEntry& entry, Bytes bytes, std::uint32_t* starts, Node* targets) const;
  void decode_reals(BlockCodec& codec, const BlockEntry& entry, Column column, Bytes bytes, double* values) const;
};

// Looks blocks up through a cache of the index. For one thread at a time. Movable.
class BlockIndex {
 public:
  // The cache takes `memory` bytes, or less if the index is smaller, or a floor of about 64 KiB.
  BlockIndex(Context& context, const Adjacency& adjacency, std::size_t memory = 0);
  BlockEntry entry(std::uint64_t block);
  // The first block that holds `node`.
  std::uint64_t find(Node node);
  // All the arcs of the hub that `entry` is a block of.
  std::uint64_t hub_degree(const BlockEntry& entry);
};

}  // namespace graphmill
