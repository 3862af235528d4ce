// What an import leaves out of a stored graph, and the sketches of what is left.
#pragma once

#include <optional>

#include "import/kept_arcs.hpp"
#include "store/store.hpp"

namespace graphmill {

// The lists are graphs of the same kind as those that they trim.
struct Trimming {
  std::optional<Graph> removed_edges;
  std::optional<Graph> kept_nodes;
  bool drops_loops = false;
};

// The arcs of `store` to leave out, other than those of nodes that go.
ArcFilter filter_for(Context& context, const Store& store, const Trimming& trimming);

// Works sketches out from the arcs that stay, with all spare memory, into scratch.
StoredFile sketch_again(Context& context, const Store& store, const ArcFilter& filter, const Trimming& trimming);

}  // namespace graphmill
