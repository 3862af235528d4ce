// A pass over a view's arcs with other numbers at both ends: a join of the arcs with a node file.
#pragma once

#include <cstdint>
#include <functional>

#include "engine/job.hpp"
#include "graphmill/column.hpp"
#include "store/adjacency.hpp"
#include "store/arc_sorter.hpp"

namespace graphmill {

using TakeArcs = std::function<void(unsigned worker, const ArcBatch& arcs)>;

// What these take besides their `memory`.
std::size_t relabel_overhead(const Context& context, Wanted wanted);

// All threads call `take` with the arcs, in no order, and with those wanted columns that the view has.
// It reports arcs as its progress.
void relabel_arcs(Context& context, const Adjacency& view, const NodeColumn<std::uint32_t>& labels, Wanted wanted,
                  std::size_t memory, const TakeArcs& take);

// The same for the graph's edges, of which an undirected one comes once.
void relabel_edges(Job& job, const NodeColumn<std::uint32_t>& labels, Wanted wanted, std::size_t memory,
                   const TakeArcs& take);

}  // namespace graphmill
