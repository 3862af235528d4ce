// Many steps for each page that is read. A synchronous round moves everything by one arc, so with work all over a map
// it would read and write the whole table for each step.
//
// A region is a run of positions in the locality order, and one thread reads all its messages. An inner node has all
// its neighbours in its region. No other thread looks at it, so it may take a message at once and act on it in the same
// round. Regions depend on the graph alone, and so does the order of these steps.
#pragma once

#include <functional>

#include "engine/arc_table.hpp"
#include "external/sparse_shuffle.hpp"

namespace graphmill {

inline constexpr Node kRegionNodes = kInboxRun;
// The steps that may follow from one node's messages within a round.
inline constexpr unsigned kStepsInARegion = 64;

inline bool same_region(Node a, Node b) { return a / kRegionNodes == b / kRegionNodes; }

// The node has arcs, and they ascend by target.
template <class Cursor, class TargetOf = std::identity>
bool is_inner(Cursor& graph, Node node, TargetOf target_of = {}) {
  const ArcRange arcs = graph.range(node);
  return same_region(node, std::invoke(target_of, graph.arc(arcs.begin))) &&
         same_region(node, std::invoke(target_of, graph.arc(arcs.end - 1)));
}

}  // namespace graphmill
