#include "analyses/maxflow/solution.hpp"

#include "scaffold/sorted_edges.hpp"

namespace graphmill {
namespace {

class FlowSolver {
 public:
  explicit FlowSolver(Job& job)
      : job_(&job),
        found_{LocalityOrder(job), 0, NodeColumn<bool>(job), Spool<FlowEdge>(job.context()),
               Spool<FlowEdge>(job.context())} {
    found_.flows.finish();
  }

  FlowSolution run(const std::vector<Vertex>& sources, const std::vector<Vertex>& targets, bool lists_flows) {
    if (!job_->resume(found_.order, found_.flow, found_.with_targets, found_.capacities, stage_, *this))
      begin(sources, std::nullopt);
    while (!stage_.cut_found) {
      const Units flow = network_->drain_into(found_.order.positions_of(targets));
      found_.flow = stage_.units.real(flow);
      if (const auto better = stage_.units.better(flow, found_.capacities.size(), stage_.rounding, lists_flows)) {
        begin(sources, better);
      } else {
        note_sides();
      }
    }
    if (lists_flows) {
      network_->drain_into(found_.order.positions_of(sources));
      job_->context().phase("flows");
      found_.flows = network_->flows(found_.capacities);
    }
    return std::move(found_);
  }

  void save(CheckpointWriter& out) const { network_->save(out); }
  void load(CheckpointReader& in) {
    network_ = FlowNetwork::make(*job_, stage_.units, found_.order.localised());
    network_->load(in);
  }

 private:
  struct Stage {
    FlowUnits units;
    Rounding rounding;
    bool cut_found = false;
  };

  void begin(const std::vector<Vertex>& sources, std::optional<FlowUnits> units) {
    fill(units);
    if (!units && is_long(job_->context(), job_->nodes(), network_->neighbours())) {
      found_.order.localise(network_->neighbours());
      fill(units);
    }
    network_->saturate_from(found_.order.positions_of(sources));
  }

  void fill(std::optional<FlowUnits> units) {
    network_.reset();
    job_->context().phase("sort", "edges", 3 * job_->info().edges);
    std::atomic<std::uint32_t> decimals = 0;
    const auto add = [&, directed = job_->info().directed](Sorter<FlowEdge>& ends, unsigned worker, const auto& edge) {
      if (edge.source == edge.target) return;
      const double capacity = std::fabs(edge.weight);  // it may be -0
      ends.push({edge.source, edge.target, capacity}, worker);
      ends.push({edge.target, edge.source, directed ? -capacity : capacity}, worker);
      std::uint32_t most = decimals.load(std::memory_order_relaxed);
      const std::uint32_t own = most > kMostDecimals ? 0 : decimals_of(capacity);
      while (own > most && !decimals.compare_exchange_weak(most, own)) {
      }
    };
    auto ends = edges_to_sort<FlowEdge>(*job_, found_.order.positions(), {.weights = job_->info().weighted}, add);
    ends.sort();
    stage_.units = units.value_or(FlowUnits(job_->store().weights().greatest, decimals));
    network_ = FlowNetwork::make(*job_, stage_.units, found_.order.localised());
    found_.capacities = Spool<FlowEdge>(job_->context());
    stage_.rounding = network_->fill(ends, found_.capacities);
  }

  void note_sides() {
    auto heights = network_->heights().cursor();
    NodeEditor<bool> with_targets(found_.with_targets);
    for (Node node = 0; node < job_->nodes(); ++node) with_targets[node] = heights[node] != kCutOff;
    with_targets.finish();
    stage_.cut_found = true;
  }

  Job* job_;
  FlowSolution found_;
  Stage stage_;
  std::unique_ptr<FlowNetwork> network_;
};

}  // namespace

FlowSolution solve_flow(Job& job, const std::vector<Vertex>& sources, const std::vector<Vertex>& targets,
                        bool lists_flows) {
  return FlowSolver(job).run(sources, targets, lists_flows);
}

}  // namespace graphmill
