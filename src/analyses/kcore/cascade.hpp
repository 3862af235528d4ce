// Follows a slow cascade of removals in memory, where rounds would read the whole graph for each of its steps.
//
// Nearly all the nodes that fall next are those with few neighbours to spare, and the arcs among those are few.
// Whatever is left out for want of memory only makes the cascade stop early, and rounds find the rest.
#pragma once

#include "external/node_file.hpp"
#include "store/adjacency.hpp"

namespace graphmill {

// How many neighbours a node has left, until that becomes its core number.
using Core = std::uint32_t;

// Finds nodes that the removal of the active ones will bring down to `level`, sets them to it and makes them active
// too. Returns how many. All nodes from `end` on are removed already. It takes all spare memory.
std::uint64_t follow_cascade(NodeFile& counts, const Adjacency& simple, Core level, Node end);

}  // namespace graphmill
