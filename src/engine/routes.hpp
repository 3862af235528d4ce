// The views whose arcs messages travel along.
#pragma once

#include <memory>
#include <vector>

#include "engine/job.hpp"
#include "graphmill/detail/kernel.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {

// Derives the reversed view if it is needed. An undirected graph has one route whatever the direction.
inline Routes routes(Job& job, Direction direction) {
  Routes chosen;
  if (direction != Direction::in || !job.info().directed) chosen.push_back(job.view(View::out));
  if (direction != Direction::out && job.info().directed) chosen.push_back(job.view(View::in));
  return chosen;
}

// The columns that a program reads, of those that a view has.
inline std::vector<Column> columns_read(const detail::Shape& shape, const Adjacency& view) {
  std::vector<Column> columns{kArcs};
  if (shape.weights && view.has(kWeights)) columns.push_back(kWeights);
  if (shape.times && view.has(kTimes)) columns.push_back(kTimes);
  return columns;
}

// What a program is told about a block besides its arrays. Of several routes, only the first one `leads`.
inline detail::Records describe_block(BlockIndex& index, std::uint64_t block, const BlockEntry& entry, bool leads) {
  return {.first_node = entry.first_node,
          .nodes = entry.nodes,
          .hub_degree = entry.hub ? index.hub_degree(entry) : 0,
          .first = leads && (!entry.hub || index.find(entry.first_node) == block)};
}

inline detail::Records records_of(const ArcBlock& block, bool leads) {
  return {block.first_node, block.nodes, block.starts,     block.targets,
          block.weights,    block.times, block.hub_degree, leads && block.first};
}

}  // namespace graphmill
