// A flow network between positions (locality_order.hpp), and the flow in it so far.
#pragma once

#include <memory>

#include "analyses/maxflow/units.hpp"
#include "analyses/push_relabel/heights.hpp"
#include "engine/locality/locality_order.hpp"
#include "external/spool.hpp"

namespace graphmill {

struct FlowEdge {
  Node source;
  Node target;
  double amount;  // its capacity, or its flow
};

class FlowNetwork {
 public:
  // With amounts of the width that the units need.
  static std::unique_ptr<FlowNetwork> make(Job& job, const FlowUnits& units, bool localised);
  virtual ~FlowNetwork() = default;

  // Starts without flow. `ends` is sorted, and has each edge both ways: against a directed one, the capacity is
  // negated. `edges` gets each arc of the graph, in order.
  virtual Rounding fill(Sorter<FlowEdge>& ends, Spool<FlowEdge>& edges) = 0;
  virtual ListNeighbours neighbours() = 0;
  // Fills every arc from these nodes to others. Lists of nodes ascend.
  virtual void saturate_from(std::span<const Node> sources) = 0;
  // Moves all the excess that can reach these nodes to them, in rounds of the job, and takes it out there. The nodes
  // that are then not cut off in heights() are those that more could reach them from. It keeps 2/3 of spare memory.
  virtual Units drain_into(std::span<const Node> goals) = 0;
  virtual Heights& heights() = 0;
  // Those of the edges that carry any flow.
  virtual Spool<FlowEdge> flows(const Spool<FlowEdge>& edges) = 0;

  virtual void save(CheckpointWriter& out) = 0;
  virtual void load(CheckpointReader& in) = 0;
};

}  // namespace graphmill
