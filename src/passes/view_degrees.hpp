// The degrees of a view's nodes, from one pass over its records.
#pragma once

#include <cstdint>

#include "engine/node_file.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {

// Calls take(node, degree) once for every node of the ranges, in ascending order, as the phase "degrees".
template <class Take>
void scan_degrees(Context& context, const Adjacency& view, const std::vector<NodeRange>& ranges, const Take& take) {
  context.phase("degrees", "edges", view.arcs());
  ArcScan scan(context, view);
  for (const auto [first, end] : ranges) {
    // A node's degree is known only when the next node comes, since a hub spans blocks.
    Node node = first;
    std::uint64_t degree = 0;
    scan.for_each_list(first, end, [&](const ArcBlock& block, std::uint32_t i) {
      if (block.first_node + i != node) take(node++, std::exchange(degree, 0));
      degree += block.of(i).size();
      if (i == 0) context.advance(block.arcs());
    });
    take(node, degree);
  }
}

template <class Take>
void scan_degrees(Context& context, const Adjacency& view, const Take& take) {
  scan_degrees(context, view, {{0, static_cast<Node>(view.nodes())}}, take);
}

}  // namespace graphmill
