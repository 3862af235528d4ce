#include "engine/cluster/map_share.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// A turn is long enough to be read in one piece, unless that would leave a rank few of them.
constexpr std::uint64_t kMostBlocksATurn = 32;
constexpr std::uint64_t kFewestTurns = 32;

}  // namespace

std::uint64_t arcs_before_node(const Adjacency& view, BlockIndex& index, std::uint64_t node) {
  if (node >= view.nodes()) return view.arcs();
  const BlockEntry entry = index.entry(index.find(static_cast<Node>(node)));
  return entry.first_arc + entry.arcs * (node - entry.first_node) / entry.nodes;
}

MapShare::MapShare(const PartitionMap& partition_map, const Adjacency& view, BlockIndex& index)
    : partition_map_(&partition_map) {
  const unsigned ranks = partition_map.ranks().count();
  std::uint64_t heavy_arcs = 0;
  for (const Shard& shard : partition_map.shards()) {
    const std::uint64_t arcs = arcs_before_node(view, index, shard.end) - arcs_before_node(view, index, shard.first);
    is_heavy_.push_back(partition_map.is_heavy(arcs, view.arcs()));
    if (!is_heavy_.back()) continue;
    heavy_shards_.push_back(shard);
    heavy_arcs += arcs;
  }
  const std::uint64_t heavy_blocks = heavy_arcs / (view.arcs() / view.blocks() + 1);
  blocks_a_turn_ = std::clamp<std::uint64_t>(heavy_blocks / (kFewestTurns * ranks), 1, kMostBlocksATurn);
}

bool MapShare::includes(std::uint64_t block, Node first, Node end) const {
  const Ranks& ranks = partition_map_->ranks();
  for (std::uint32_t number = partition_map_->shard_number(first); number <= partition_map_->shard_number(end - 1);
       ++number) {
    const std::uint64_t mapper =
        is_heavy_[number] ? block / blocks_a_turn_ % ranks.count() : partition_map_->shards()[number].owner;
    if (mapper == ranks.rank()) return true;
  }
  return false;
}

}  // namespace graphmill
