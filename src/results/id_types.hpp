// Whether a graph's ids came as signed integers, and so go back as those.
#pragma once

#include "graphmill/graph.hpp"
#include "io/context.hpp"

namespace graphmill {

// Other names may have been added since, so this reads all ids if the schema says so.
bool has_signed_ids(Context& context, const Store& store);
// Tells `rows`, if it is a TypedSink.
void keep_type_of_ids(const Graph& graph, const Settings& settings, RowSink& rows);

}  // namespace graphmill
