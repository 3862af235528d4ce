// The degrees of a view's nodes, from one pass over its records.
#pragma once

#include <cstdint>

#include "store/arc_scan.hpp"

namespace graphmill {

// Calls take(node, degree) once for every node, in ascending order, as the phase "degrees".
template <class Take>
void scan_degrees(Context& context, const Adjacency& view, const Take& take) {
  context.phase("degrees", "edges", view.arcs());
  ArcScan scan(context, view);
  // A node's degree is known only when the next node comes, since a hub spans blocks.
  Node node = 0;
  std::uint64_t degree = 0;
  while (const ArcBlock* block = scan.next()) {
    for (std::uint32_t i = 0; i < block->nodes; ++i) {
      if (block->first_node + i != node) take(node++, std::exchange(degree, 0));
      degree += block->of(i).size();
    }
    context.advance(block->arcs());
  }
  take(node, degree);
}

}  // namespace graphmill
