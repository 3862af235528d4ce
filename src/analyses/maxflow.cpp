// A maximum flow between two sets of nodes, and the minimum cut that is nearest the targets. That cut is unique, since
// its far side is the nodes from which any maximum flow leaves a way to a target.
#include <bit>
#include <cmath>

#include "analyses/maxflow/solution.hpp"
#include "graphmill/error.hpp"
#include "graphmill/networks.hpp"
#include "passes/analysis.hpp"
#include "passes/node_name.hpp"
#include "passes/overheads.hpp"
#include "passes/sources.hpp"

namespace graphmill {

auto fields_of(const MaxflowOptions& o) { return std::tie(o.sources, o.targets, o.sides, o.flows); }

namespace {

std::vector<Node> flow_ends(Job& job, const std::vector<std::string>& ids, std::string_view option) {
  if (ids.empty()) throw UsageError(fmt::format("maxflow needs at least one {}", option));
  std::vector<Node> ordinals;
  for (const Vertex& vertex : find_nodes(job, ids, option)) ordinals.push_back(static_cast<Node>(vertex.ordinal));
  return ordinals;
}

FlowSolution pose_flow(Job& job, const MaxflowOptions& options) {
  std::vector<Node> sources = flow_ends(job, options.sources, "--source");
  std::vector<Node> targets = flow_ends(job, options.targets, "--target");
  for (const Node target : targets) {
    if (std::ranges::binary_search(sources, target))
      throw UsageError(fmt::format("node {} is both a --source and a --target", name_of_node(job, Ordinal{target})));
  }
  return {job, std::move(sources), std::move(targets)};
}

void write_flow_edges(Analysis& job, const FlowRows& found, std::string_view column, RowSink& rows) {
  EdgeRows edges(job.context(), spare_after(job.context(), kCursorBytes) / 2);
  for (auto reader = found.read(); !reader.empty(); reader.pop()) {
    const auto [value, ends] = reader.front();
    edges.add(Ordinal{high_half(ends)}, Ordinal{low_half(ends)}, std::bit_cast<double>(value));
  }
  job.write(edges, column, rows);
}

void write_flow_sides(Job& job, const FlowRows& sides, RowSink& rows) {
  job.context().phase("write", "rows", sides.size());
  auto reader = sides.read();
  RowTranslator out(job.context(), job.store(), spare_after(job.context(), kCursorBytes), {"node", "side"}, rows);
  for (Node node = 0; !reader.empty(); reader.pop())
    out.add(std::array<Cell, 2>{Ordinal{node++}, std::uint64_t{reader.front().low != 0 ? 1U : 0U}});
  out.finish();
}

}  // namespace

Stats maxflow(const Graph& graph, const MaxflowOptions& options, RowSink& rows, const Settings& settings) {
  if (options.sides && options.flows) throw UsageError("--sides and --flows are different results; give one of them");
  Analysis job("maxflow", graph, options, settings);
  FlowSolution solution = pose_flow(job, options);
  job.use_weights({.if_negative = "they are its capacities, or all 1 if you import with --weight-column none"});
  solution.find_cut();
  if (!std::isfinite(solution.flow())) throw InputError("the flow is too large for a double; scale the weights down");
  job.summarise("flow", solution.flow());
  job.summarise("cut_edges", solution.cut_edges());
  if (options.sides) {
    write_flow_sides(job, solution.take_sides(), rows);
  } else if (options.flows) {
    write_flow_edges(job, solution.take_flows(), "flow", rows);
  } else {
    write_flow_edges(job, solution.take_cut(), "capacity", rows);
  }
  return job.finish();
}

}  // namespace graphmill
