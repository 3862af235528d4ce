// The degrees of a view's nodes, from one pass over its records.
#pragma once

#include <cstdint>

#include "external/node_file.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {

// Calls take(node, degree) once for every node, in ascending order, as the phase "degrees".
template <class Take>
void scan_degrees(Context& context, const Adjacency& view, const Take& take) {
  context.phase("degrees", "edges", view.arcs());
  for (ArcScan scan(context, view); const ArcBlock* block = scan.next(); context.advance(block->arcs())) {
    for (std::uint32_t i = 0; i < block->nodes && block->first; ++i) {
      take(block->first_node + i, block->hub ? block->hub_degree : block->of(i).size());
    }
  }
}

}  // namespace graphmill
