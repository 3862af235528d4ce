// A pass over the graph's edges with other numbers at both ends: a join of the arcs with a node file.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "engine/job.hpp"
#include "external/node_file.hpp"
#include "store/adjacency.hpp"

namespace graphmill {

struct RelabelledEdge {
  std::uint32_t source;
  std::uint32_t target;
  double weight;  // 1 unless wanted and stored
};

// What relabel_edges takes besides its `memory`.
std::size_t relabel_overhead(const Context& context, Wanted wanted);

// All threads call `take` with the edges, in no order. An undirected edge comes once.
// It reports arcs as its progress.
void relabel_edges(Job& job, const NodeColumn<std::uint32_t>& labels, Wanted wanted, std::size_t memory,
                   const std::function<void(unsigned worker, std::span<const RelabelledEdge> edges)>& take);

}  // namespace graphmill
