// Strong components, for what builds on them.
#pragma once

#include "external/node_file.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill::strong {

// For each node of a directed graph, a Node that stands for its component. It calls Job::resume, and the job must end
// no round afterwards.
NodeFile find_components(Analysis& job);

}  // namespace graphmill::strong
