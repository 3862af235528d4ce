// The labels that inputs bring with their edges: those of our own exports, and of GraphML.
#pragma once

#include "formats/preamble.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

// Reads the inputs once more, and warns of one that cannot be. `take` may throw BadLine.
void read_own_labels(Context& context, const Inputs& inputs, const ImportOptions& options, const OwnLabelTaker& take);

}  // namespace graphmill
