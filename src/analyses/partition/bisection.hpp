// The first partition of the coarsest graph, which is small enough for any cap: by recursive bisection, in memory.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graphmill/types.hpp"

namespace graphmill::partitioning {

using Part = std::uint16_t;

// Undirected: each edge is an arc at both ends. All the weights add up to under 2^31.
struct SmallGraph {
  // These do not depend on the cap, since they decide the result.
  static constexpr std::size_t kMostNodes = 32'768;
  static constexpr std::size_t kMostArcs = 196'608;
  // What bisect_recursively() takes for such a graph, with the graph itself.
  static constexpr std::size_t kMostBytes = std::size_t{16} << 20;

  struct Arc {
    Node target;
    std::int32_t weight;
  };

  [[nodiscard]] Node nodes() const { return static_cast<Node>(sizes.size()); }
  [[nodiscard]] std::span<const Arc> of(Node node) const {
    return std::span(arcs).subspan(starts[node], starts[node + 1] - starts[node]);
  }
  // Adds a node, with the arcs that have been added since the last.
  void close_node(std::uint32_t size) {
    sizes.push_back(size);
    starts.push_back(static_cast<std::uint32_t>(arcs.size()));
  }

  std::vector<std::uint32_t> sizes;  // how many of the user's nodes each stands for
  std::vector<std::uint32_t> starts{0};
  std::vector<Arc> arcs;
};

// A part for each node. Their sizes stay within `limit` as far as the nodes' own sizes allow.
std::vector<Part> bisect_recursively(SmallGraph graph, std::uint32_t parts, std::uint64_t limit, std::uint32_t seed);

}  // namespace graphmill::partitioning
