// --map, --reverse and --symmetrize, which all give the nodes new numbers and sort the arcs again.
#pragma once

#include "store/store.hpp"

namespace graphmill {

// Writes all but the manifest, just as an import of the new nodes and edges would. `duplicates` and `drop_self_loops`
// are for the new edges.
Manifest reshape_graph(Context& context, const Store& store, const ImportOptions& options, StagedFolder& folder);

}  // namespace graphmill
