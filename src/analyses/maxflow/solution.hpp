// The stages of a maximum flow. The sources saturate their arcs, and all of that which can is drained into the targets;
// the nodes that could still reach a target are then the far side of the cut. Only for the flows themselves is the rest
// drained back into the sources.
#pragma once

#include "analyses/maxflow/network.hpp"

namespace graphmill {

// All between positions.
struct FlowSolution {
  LocalityOrder order;
  double flow;
  NodeColumn<bool> with_targets;
  Spool<FlowEdge> capacities;  // of every arc
  Spool<FlowEdge> flows;       // of those that carry any, if they are wanted
};

// Calls Job::resume.
FlowSolution solve_flow(Job& job, const std::vector<Vertex>& sources, const std::vector<Vertex>& targets,
                        bool lists_flows);

}  // namespace graphmill
