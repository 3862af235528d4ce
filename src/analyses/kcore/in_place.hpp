// Peels many levels for one pass over the arcs, once the counts of the nodes that are left fit in memory.
//
// The counts are lowered in place. The lists of the nodes with the least counts are held, without their removed
// neighbours, and those nodes are the next to be peeled. It stops at a level where a node without a list is.
#pragma once

#include <optional>

#include "analyses/kcore/cascade.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill {

// Goes on from the active nodes at `level`, which it may raise, and leaves active those that have yet to send. All
// nodes from `end` on are removed. It takes all spare memory, and if that is too little changes nothing and returns
// nothing.
std::optional<RoundStats> peel_in_place(Analysis& job, NodeColumn<Core>& counts, const Adjacency& simple, Core& level,
                                        Node& end);

}  // namespace graphmill
