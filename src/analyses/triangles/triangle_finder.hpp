// Finds the triangles u > v > w, by position, of one u at a time, for every v whose list is held in memory.
//
// Nearly all the work is on the first positions, which have the most edges. Those of u's neighbours are marked in an
// array, so that a step along v's list is a look-up without a branch. The later parts of the two lists are merged.
#pragma once

#include <cstdint>

#include "analyses/triangles/oriented_graph.hpp"
#include "external/node_sums.hpp"

namespace graphmill {

// For one thread. Each corner of a triangle is credited with the arcs of the opposite edge, or 1 if they are not kept.
class alignas(64) TriangleFinder {
 public:
  TriangleFinder(Budget& budget, const OrientedGraph& graph, std::size_t memory);
  // More marks than this would miss the CPU's cache, and lists that reach so far are short.
  static std::size_t most_bytes(const OrientedGraph& graph) { return std::min(graph.size() * sizeof(Mark), 8 * kMiB); }

  // For each u of `streamed`. Returns the number of pairs of lists that it compared.
  std::uint64_t find(const OrientedLists& streamed, const OrientedLists& held, NodeSums& credits, unsigned worker);

 private:
  struct Mark {
    std::uint32_t arcs;  // between u and this position, or 0
    std::uint32_t credit;
  };
  struct List {
    std::span<const Position> neighbours;
    const std::uint8_t* arcs;
  };

  template <bool kArcs>
  std::uint64_t close_wedges(const List& of_u, std::size_t marked, std::size_t first_v, const OrientedLists& held);

  Buffer<Mark> marks_;
  Buffer<std::uint32_t> credits_;  // by index in u's list
};

}  // namespace graphmill
