// One level of a multilevel partition: an undirected graph whose nodes are clusters of the level below.
#pragma once

#include "analyses/partition/bisection.hpp"
#include "graphmill/edge_lists.hpp"
#include "graphmill/scramble.hpp"

namespace graphmill::partitioning {

struct Level {
  EdgeLists lists;                  // a weight counts the user's edges
  NodeColumn<std::uint32_t> sizes;  // and a size their nodes
};

// Nodes that decide at once cannot see one another's moves. So a sweep over a level goes in steps, each for a seeded
// share of its nodes, and no result depends on threads or memory.
struct Step {
  static constexpr std::uint32_t kInSweep = 4;

  bool operator()(Node node) const { return scramble(node ^ seed) % kInSweep == number; }

  std::uint32_t seed;
  std::uint32_t number;
};

// The number of each node's cluster, from 0. None is larger than `limit`, unless it is one node.
NodeColumn<Node> find_clusters(Analysis& job, const Level& level, std::uint32_t limit, std::uint32_t seed);
// The level whose nodes are those clusters.
Level contract(Analysis& job, const Level& level, const NodeColumn<Node>& clusters);
// Only its heaviest edges, if it has too many. It has at most SmallGraph::kMostNodes.
SmallGraph load_small_graph(Analysis& job, const Level& level);

// Moves nodes so that fewer edges are cut, and out of parts that are larger than `limit`. If all sizes are 1, none is
// left so.
void refine(Analysis& job, const Level& level, NodeColumn<Part>& parts, std::uint32_t count, std::uint64_t limit,
            std::uint32_t seed);
// The weight of the edges between parts.
std::uint64_t cut_weight(Analysis& job, const Level& level, const NodeColumn<Part>& parts);

}  // namespace graphmill::partitioning
