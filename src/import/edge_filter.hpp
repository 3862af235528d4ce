// --where on a stored graph, whose columns are source, target, weight and time.
#pragma once

#include <string_view>

#include "store/store.hpp"

namespace graphmill {

// Whether a condition is on one of those columns.
bool is_on_graph_column(std::string_view condition);

// Writes all but the manifest of the graph with all the nodes, and the edges that pass `options.where`.
// Throws UsageError for a condition that does not suit the graph.
Manifest filter_edges(Context& context, const Store& store, const ImportOptions& options, StagedFolder& folder);

}  // namespace graphmill
