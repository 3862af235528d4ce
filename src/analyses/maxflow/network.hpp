// A flow network between places, and the flow in it so far.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "analyses/maxflow/units.hpp"
#include "engine/job.hpp"
#include "passes/heights.hpp"
#include "passes/patches.hpp"

namespace graphmill {

struct FlowEdge {
  Node source;
  Node target;
  double capacity;
};

// Every edge is sorted twice, once under each end: `high` is (this end, the other) and `low` the capacity's bits, with
// kIncoming under the target of a directed edge.
using EdgeEnds = KeySorter<WideKey>;
inline constexpr std::uint64_t kIncoming = std::uint64_t{1} << 63;

class FlowNetwork {
 public:
  static std::unique_ptr<FlowNetwork> make(Job& job, const FlowUnits& units, bool in_patches);
  virtual ~FlowNetwork() = default;

  // Starts without flow. `edges` gets each arc of the graph, in order. Returns whether any was held to the ceiling.
  virtual bool fill(EdgeEnds& ends, Spool<FlowEdge>& edges) = 0;
  virtual ListNeighbours neighbours() = 0;
  // Fills every arc from these nodes to others. Lists of nodes ascend.
  virtual void flood_from(std::span<const Node> sources) = 0;
  // Moves all the excess that can reach these nodes to them, in rounds of the job. Afterwards, the nodes that are not
  // cut off in heights() are those that more could reach them from. It takes all spare memory, and keeps two thirds.
  virtual void drain_into(std::span<const Node> goals) = 0;
  virtual Heights& heights() = 0;
  // Removes the excess at these nodes, and returns it in units.
  virtual double take_excess(std::span<const Node> nodes) = 0;
  // Calls take(edge, flow) for each of the edges that carries any.
  virtual void for_each_flow(const Spool<FlowEdge>& edges,
                             const std::function<void(const FlowEdge&, double)>& take) = 0;

  virtual void save(CheckpointWriter& out) = 0;
  virtual void load(CheckpointReader& in) = 0;
};

}  // namespace graphmill
