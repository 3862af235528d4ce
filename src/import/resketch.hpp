// Works out sketches from the arcs of a stored graph, when its own will not do.
#pragma once

#include "graphmill/column.hpp"
#include "import/kept_arcs.hpp"
#include "import/sketch.hpp"

namespace graphmill {

struct [[gnu::packed]] SketchedNode {
  std::uint64_t word = 0;  // word_for() its id
  bool kept = true;
};

// What the arcs will be in the new graph.
struct Sketching {
  Reading kind;
  bool forward = true;       // they point as they do now
  bool backward = false;     // they point the other way, or that way too
  bool drops_loops = false;  // between nodes with one word
};

// With all spare memory, as the phase "count".
NodeColumn<Sketch> sketch_arcs(Context& context, const Adjacency& view, const ArcFilter& filter,
                               const NodeColumn<SketchedNode>& nodes, const Sketching& how);

}  // namespace graphmill
