// A view's arcs in a plain vector.
#pragma once

#include <compare>
#include <vector>

#include "store/arc_scan.hpp"

namespace graphmill::test {

struct ModelArc {
  Node source = 0;
  Node target = 0;
  double time = 0;
  double weight = 1;

  friend auto operator<=>(const ModelArc&, const ModelArc&) = default;
};

inline std::vector<ModelArc> scan_arcs(Context& context, const Adjacency& view) {
  std::vector<ModelArc> arcs;
  ArcScan scan(context, view, {.weights = true, .times = true});
  while (const ArcBlock* block = scan.next()) {
    for (std::uint32_t i = 0; i < block->nodes; ++i) {
      for (std::uint32_t arc = block->starts[i]; arc < block->starts[i + 1]; ++arc) {
        arcs.push_back({block->first_node + i, block->targets[arc], block->time(arc), block->weight(arc)});
      }
    }
  }
  return arcs;
}

}  // namespace graphmill::test
