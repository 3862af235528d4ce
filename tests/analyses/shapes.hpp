// Graphs of the shapes that are hard on external methods, and the simple view that several definitions start from.
#pragma once

#include <set>
#include <vector>

#include "support/graphs.hpp"

namespace graphmill::test {

// The hub's id lies among its leaves'.
inline TestGraph star_of(std::uint64_t leaves) {
  TestGraph star;
  for (std::uint64_t leaf = 0; leaf <= leaves; ++leaf) {
    if (leaf != leaves / 3) star.edges.push_back({leaves / 3, leaf});
  }
  return star;
}

// Pairs, paths, triangles and nodes with only a self-loop, whose ids are far apart.
inline TestGraph tiny_components(std::uint64_t count) {
  TestGraph graph;
  for (std::uint64_t i = 0; i < count; ++i) {
    graph.edges.push_back({i, i % 4 == 3 ? i : count + i});
    if (i % 4 == 1 || i % 4 == 2) graph.edges.push_back({count + i, 2 * count + i});
    if (i % 4 == 2) graph.edges.push_back({2 * count + i, i});
  }
  return graph;
}

inline constexpr int kShapes = 8;

inline TestGraph shape_number(int number) {
  if (number == 0) return shuffled_chain(1, 500);
  if (number == 1) return star_of(300);
  if (number == 2) return tiny_components(150);
  if (number == 3) return lattice(1, 18);
  return random_graph(number, 400, number < 6 ? 450 : 2500);
}

using NeighbourSets = std::vector<std::set<std::size_t>>;

inline NeighbourSets simple_neighbours(const PlainGraph& plain) {
  NeighbourSets neighbours(plain.size());
  for (std::size_t node = 0; node < plain.size(); ++node) {
    for (const PlainGraph::Arc& arc : plain.out[node]) {
      if (arc.node == node) continue;
      neighbours[node].insert(arc.node);
      neighbours[arc.node].insert(node);
    }
  }
  return neighbours;
}

}  // namespace graphmill::test
