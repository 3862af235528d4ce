// A pass over a view's arcs with other numbers at both ends: a join of the arcs with a node file.
#pragma once

#include <cstdint>

#include "engine/job.hpp"
#include "graphmill/column.hpp"
#include "store/adjacency.hpp"
#include "store/arc_batcher.hpp"

namespace graphmill {

// What these take besides their `memory`.
std::size_t relabel_overhead(const Context& context, Wanted wanted);

// All threads call `take` with the arcs, in no order. A column that is not wanted and stored is all 1 or 0.
// It reports arcs as its progress.
void relabel_arcs(Context& context, const Adjacency& view, const NodeColumn<std::uint32_t>& labels, Wanted wanted,
                  std::size_t memory, const ArcBatcher::Take& take);

// The same for the graph's edges, of which an undirected one comes once.
void relabel_edges(Job& job, const NodeColumn<std::uint32_t>& labels, Wanted wanted, std::size_t memory,
                   const ArcBatcher::Take& take);

}  // namespace graphmill
