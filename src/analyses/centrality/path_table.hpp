// A private copy of a view for shortest paths. It has no self-loops, and of an arc's repeats only the shortest.
#pragma once

#include "engine/arc_table.hpp"
#include "store/adjacency.hpp"

namespace graphmill {

enum class Lengths {
  hops,
  weights,
  // For counting paths: above 0, and in a unit that makes short decimals whole, so that 0.1 + 0.2 ties with 0.3.
  tying_weights,
};

struct PathTable : ArcTable<Node> {
  PathTable(Context& context, const Adjacency& view, Lengths kind)
      : ArcTable(context, view.nodes(), view.arcs()), lengths(context, kind == Lengths::hops ? 0 : view.arcs()) {}

  // Reports arcs as its progress. Throws InputError for a length that `kind` does not allow.
  void copy(Context& context, const Adjacency& view, Lengths kind);

  PagedArray<double> lengths;  // of each arc, unless they are hops
};

}  // namespace graphmill
