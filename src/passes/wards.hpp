// Many steps for each page that is read. A synchronous round moves everything by one arc, so with work all over a map
// it would read and write the whole table for each step.
//
// A ward is a run of places (patches.hpp), and one thread reads all its mail. An inner node has all its neighbours in
// its ward. No other thread looks at it, so it may take a message at once and act on it in the same round. Wards depend
// on the graph alone, and so does the order of these steps.
#pragma once

#include <functional>

#include "engine/arc_table.hpp"
#include "engine/mailbox.hpp"

namespace graphmill {

// The steps that may follow from one node's mail within a round.
inline constexpr unsigned kStepsInAWard = 64;

inline bool same_ward(Node a, Node b) { return a / kMailboxRun == b / kMailboxRun; }

// The node has arcs, and they ascend by target.
template <class Cursor, class TargetOf = std::identity>
bool is_inner(Cursor& graph, Node node, TargetOf target_of = {}) {
  const ArcRange arcs = graph.range(node);
  return same_ward(node, std::invoke(target_of, graph.arc(arcs.begin))) &&
         same_ward(node, std::invoke(target_of, graph.arc(arcs.end - 1)));
}

}  // namespace graphmill
