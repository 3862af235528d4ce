// Which blocks of a view this rank maps. A shard with too many of the view's arcs for one rank, such as a hub's, is
// heavy: its states are mirrored on every rank for the map, and all take turns at its blocks.
#pragma once

#include <cstdint>
#include <vector>

#include "external/cluster/partition_map.hpp"
#include "store/adjacency.hpp"

namespace graphmill {

// It takes the arcs of a block to be evenly shared among its nodes.
std::uint64_t arcs_before_node(const Adjacency& view, BlockIndex& index, std::uint64_t node);

class MapShare {
 public:
  MapShare(const PartitionMap& partition_map, const Adjacency& view, BlockIndex& index);

  [[nodiscard]] const std::vector<Shard>& heavy_shards() const { return heavy_shards_; }
  // Whether it maps that block for any of the nodes from `first` up to `end`.
  [[nodiscard]] bool includes(std::uint64_t block, Node first, Node end) const;

 private:
  const PartitionMap* partition_map_;
  std::vector<bool> is_heavy_;
  std::vector<Shard> heavy_shards_;
  std::uint64_t blocks_a_turn_ = 1;
};

}  // namespace graphmill
