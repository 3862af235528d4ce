// --largest-component.
#pragma once

#include "store/store.hpp"

namespace graphmill {

// Writes all but the manifest of the largest weak component; of equals, the one with the smallest id.
Manifest keep_largest_component(Context& context, const Graph& graph, StagedFolder& folder);

}  // namespace graphmill
