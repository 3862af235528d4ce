// Names each component by its smallest id.
#pragma once

#include "passes/analysis.hpp"

namespace graphmill {

// Each state is a Node that stands for its component, and becomes the component's least Ordinal. Adds "components" and
// "largest_component" to the summary. It takes all spare memory.
void label_components(Job& job, NodeFile& components);

// The same, and then the rows: node, component.
Stats write_components(Analysis& job, NodeFile components, RowSink& rows);

}  // namespace graphmill
