// Names each component by its smallest id.
#pragma once

#include "engine/job.hpp"
#include "engine/node_file.hpp"

namespace graphmill {

// Each state is a Node that stands for its component, and becomes the component's least Ordinal. Adds "components" and
// "largest_component" to the summary. It takes all spare memory.
void label_components(Job& job, NodeFile& components);

}  // namespace graphmill
