// The stages of a maximum flow. The sources flood their arcs, and all of that which can is drained into the targets;
// the nodes that could still reach a target are then the far side of the cut. Only for the flows themselves is the rest
// drained back into the sources.
#pragma once

#include <optional>
#include <vector>

#include "analyses/maxflow/network.hpp"

namespace graphmill {

// A row of a result: `high` is two ordinals, and `low` the bits of a double.
using FlowRows = Spool<WideKey>;

class FlowSolution {
 public:
  // Both lists are ordinals, and ascend.
  FlowSolution(Job& job, std::vector<Node> sources, std::vector<Node> targets)
      : job_(&job), sources_(std::move(sources)), targets_(std::move(targets)), patches_(job) {}

  // Calls Job::resume.
  void find_cut();
  [[nodiscard]] double flow() const { return progress_.units.real(progress_.flow); }
  [[nodiscard]] std::uint64_t cut_edges() const { return progress_.cut_edges; }

  // Then any one of these. Each ends the solution, and gives its memory back.
  FlowRows take_cut();
  // In id order: the node twice, and 1 if it is with the targets.
  FlowRows take_sides();
  FlowRows take_flows();

  void save(CheckpointWriter& out) const;
  void load(CheckpointReader& in);

 private:
  struct Progress {
    FlowUnits units;
    double flow = 0;  // in units
    std::uint64_t cut_edges = 0;
    std::uint32_t capped = 0;
    std::uint32_t cut_found = 0;
  };

  void begin(std::optional<FlowUnits> units);
  void fill(std::optional<FlowUnits> units);
  FlowRows list_cut();
  FlowRows end_with(FlowRows between_places);

  Job* job_;
  std::vector<Node> sources_;
  std::vector<Node> targets_;
  Patches patches_;
  Progress progress_;
  std::unique_ptr<FlowNetwork> network_;
  std::optional<Spool<FlowEdge>> edges_;
  std::optional<FlowRows> cut_;
};

}  // namespace graphmill
