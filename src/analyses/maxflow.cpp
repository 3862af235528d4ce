// A maximum flow between two sets of nodes, and the minimum cut that is nearest the targets. That cut is unique, since
// its far side is the nodes from which any maximum flow leaves a way to a target.
#include <fmt/format.h>

#include "analyses/maxflow/solution.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/error.hpp"
#include "graphmill/networks.hpp"

namespace graphmill {

namespace {

// The options as Analysis takes them. A base class of the public ones would break callers' initialisers.
struct FlowRun : RowOptions {
  std::vector<std::string> sources;
  std::vector<std::string> targets;
  bool sides;
  bool flows;
};

auto fields_of(const FlowRun& o) { return std::tie(o.sources, o.targets, o.sides, o.flows); }

// A node of the solution, by its position.
struct FlowNode {
  Node node;
  Ordinal ordinal;
  std::uint32_t side;  // 1 with the targets
};

std::vector<Vertex> flow_ends(Analysis& job, const std::vector<std::string>& ids, std::string_view option) {
  if (ids.empty()) throw UsageError(fmt::format("maxflow needs at least one {}", option));
  return job.find_nodes(ids, option);
}

// The edges as rows: all, or only those that cross the cut.
EdgeRows flow_edge_rows(Analysis& job, const Spool<FlowEdge>& edges, const NodeColumn<FlowNode>& nodes, bool only_cut) {
  struct Tail {
    double amount;
    Ordinal source;
  };
  job.phase("cut");
  const std::size_t half = job.memory(0.5);
  EdgeRows rows(job, half);
  const auto produce = [&](const auto& probe) {
    NodeReader<FlowNode> node_at(nodes);
    for (auto reader = edges.read(); !reader.empty(); reader.pop()) {
      const auto [source, target, amount] = reader.front();
      if (!only_cut || node_at[source].side == 0) probe(0, target, {amount, node_at[source].ordinal});
    }
  };
  join<Tail>(nodes, half, produce, [&](unsigned worker, const FlowNode& head, Node /*position*/, const Tail& tail) {
    if (!only_cut || head.side == 1) rows.push({tail.source, head.ordinal, tail.amount}, worker);
  });
  return rows;
}

NodeColumn<std::uint32_t> sides_by_node(Analysis& job, const NodeColumn<FlowNode>& nodes) {
  NodeColumn<std::uint32_t> sides(job);
  Shuffle<std::uint32_t> shuffle(sides, job.memory(1));
  nodes.for_each([&](unsigned worker, const FlowNode& at) { shuffle.send(worker, at.node, at.side); });
  shuffle.scatter(sides, [](std::uint32_t& side, std::uint32_t sent) { side = sent; });
  return sides;
}

}  // namespace

Stats maxflow(const Graph& graph, const MaxflowOptions& options, RowSink& rows, const Settings& settings) {
  if (options.sides && options.flows) throw UsageError("--sides and --flows are different results; give one of them");
  Analysis job("maxflow", graph, FlowRun{options.rows, options.sources, options.targets, options.sides, options.flows},
               settings);
  const std::vector<Vertex> sources = flow_ends(job, options.sources, "--source");
  const std::vector<Vertex> targets = flow_ends(job, options.targets, "--target");
  for (const Vertex& target : targets) {
    if (std::ranges::binary_search(sources, target.ordinal, {}, &Vertex::ordinal))
      throw UsageError(fmt::format("node {} is both a --source and a --target", job.name_of(target.ordinal)));
  }
  job.use_weights(
      {.if_negative = "they are its capacities, or all 1 if you import with --weight-column none", .adds = true});
  const FlowSolution solution = solve_flow(job, sources, targets, options.flows);
  if (!std::isfinite(solution.flow)) throw InputError("the flow is too large for a double; scale the weights down");

  NodeColumn<FlowNode> nodes(job);
  nodes.update(
      [](FlowNode& node, LocalityOrder::Occupant at, bool side) {
        node = {at.node, at.ordinal, side ? 1U : 0U};
      },
      solution.order.occupants(), solution.with_targets);
  std::optional<EdgeRows> edges = flow_edge_rows(job, solution.capacities, nodes, true);
  job.summarise("flow", solution.flow);
  job.summarise("cut_edges", edges->size());
  if (options.sides || options.flows) edges.reset();
  if (options.flows) edges = flow_edge_rows(job, solution.flows, nodes, false);
  if (edges) {
    job.write(*edges, options.flows ? "flow" : "capacity", rows);
  } else {
    job.write(sides_by_node(job, nodes), {"side"}, rows);
  }
  return job.finish();
}

}  // namespace graphmill
