// The depth of each node of a graph without cycles: the edges on the longest path that ends there.
//
// The method is Kahn's peeling. A node sends its depth once, when it has received from all its predecessors, so the
// order does not matter and a deep graph can go in sparse rounds. Nodes on or behind a cycle wait for ever.
#include <fmt/format.h>

#include "analyses/scc.hpp"
#include "engine/job.hpp"
#include "formats/printable.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/edge_lists.hpp"
#include "graphmill/error.hpp"
#include "graphmill/gather.hpp"
#include "graphmill/learning.hpp"
#include "graphmill/run.hpp"

namespace graphmill {
namespace ordering {
namespace {

struct Depth {
  std::uint32_t depth;
  std::uint32_t arcs;  // in a state, those that have not sent yet; in a message, those that it stands for

  static Depth combine(Depth a, Depth b) { return {std::max(a.depth, b.depth), a.arcs + b.arcs}; }
};

struct CountPredecessors {
  using State = Depth;
  using Message = std::uint32_t;
  static constexpr Message kNothing = 0;
  static constexpr bool kEveryNode = true;
  static constexpr bool kIgnoresOrdinals = true;

  static Activity start(Depth& /*node*/, const Vertex& /*vertex*/) { return Activity::active; }
  static void map(Depth /*node*/, const Edges& out, auto& emit) { emit(out, 1); }
  static Message combine(Message a, Message b) { return a + b; }
  static Activity reduce(Depth& node, Message arcs) { return active_if((node.arcs = arcs) == 0); }
};

struct PeelSources {
  using State = Depth;
  using Message = Depth;
  static constexpr Depth kNothing{};

  static void map(Depth node, const Edges& out, auto& emit) { emit(out, {node.depth + 1, 1}); }
  static Depth combine(Depth a, Depth b) { return Depth::combine(a, b); }
  static Activity reduce(Depth& node, Depth received) {
    node = {std::max(node.depth, received.depth), node.arcs - received.arcs};
    return active_if(node.arcs == 0);
  }
  static double priority(Depth node) { return node.depth; }
};

void peel(Analysis& job, const Routes& out, NodeColumn<Depth>& depths, Totals& totals) {
  if (totals.rounds == 0) {
    job.start(CountPredecessors{}, depths);
    job.run_rounds(CountPredecessors{}, out, depths, totals, 1);
  }
  job.run_search(PeelSources{}, out, depths, totals);
}

// Returns false if there is a cycle.
bool find_depths(Analysis& job, NodeColumn<Depth>& depths) {
  if (job.info().self_loops > 0) return false;
  Totals totals;
  job.resume(depths, totals);
  peel(job, job.routes(Direction::out), depths, totals);
  return !depths.fold([](Depth node) { return node.arcs > 0; }, std::logical_or{});
}

// One member of each component stands for it, and the others have no edges.
EdgeLists condensation(Analysis& job, const NodeColumn<Node>& components) {
  job.phase("condense", "edges", job.info().edges);
  const Routes out = job.routes(Direction::out);
  ListBuilder builder(job, job.nodes(), Repeats::merge, job.memory(0.4));
  job.join_edges(out, {}, components, job.memory(1), [&](unsigned worker, Node source, Node target, double /*weight*/) {
    if (source != target) builder.add(worker, source, target);
  });
  return builder.finish();
}

void find_condensed_depths(Analysis& job, NodeColumn<Depth>& depths) {
  if (!job.info().directed) return;
  NodeColumn<Node> components(job);
  Totals totals;
  if (!job.resume(components, depths, totals))
    job.job().run_first("components", [&] { components.file() = strong::find_components(job); });
  peel(job, condensation(job, components).routes(), depths, totals);
  depths = gather(job, depths, components);
}

struct FindSelfLoops {
  using State = bool;
  using Message = bool;
  static constexpr bool kNothing = false;
  static constexpr std::array<std::string_view, 1> kColumns{"loop"};

  static Activity start(bool& /*has_loop*/, const Vertex& /*vertex*/) { return Activity::active; }
  static void map(bool /*has_loop*/, const Edges& out, auto& emit) {
    if (std::ranges::binary_search(out.targets, out.source)) emit(out.source, true);
  }
  static bool combine(bool a, bool b) { return a || b; }
  static Activity reduce(bool& has_loop, bool found) {
    has_loop = found;
    return Activity::idle;
  }
  static std::array<Cell, 1> row(bool has_loop) { return {std::uint64_t{has_loop ? 1U : 0U}}; }
};

[[noreturn]] void refuse_cycle(const Graph& graph, Settings settings) {
  settings.ranks = nullptr;
  const bool loops = graph.info().self_loops > 0;
  std::string name;
  RowCallback find_one([&](std::span<const Value> cells) {
    if (!name.empty() || cells.back() == (loops ? Value(std::uint64_t{0}) : cells.front())) return;
    const Value& id = loops ? cells.front() : cells.back();
    const auto* integer = std::get_if<IntegerId>(&id);
    name = integer != nullptr ? std::to_string(static_cast<std::uint64_t>(*integer))
                              : excerpt(std::get<std::string_view>(id));
  });
  loops ? run(graph, FindSelfLoops{}, {}, find_one, settings) : scc(graph, RowOptions{}, find_one, settings);
  const std::string_view fault = loops                   ? "has a self-loop, which is a cycle"
                                 : graph.info().directed ? "is on a cycle"
                                                         : "is on a cycle, since the graph is undirected";
  throw InputError(
      fmt::format("there is no order: node {} {}; --condense counts each strong component as one node", name, fault));
}

}  // namespace
}  // namespace ordering

auto fields_of(const ToposortOptions& o) { return std::tie(o.condense); }

Stats toposort(const Graph& graph, const ToposortOptions& options, RowSink& rows, const Settings& settings) {
  using ordering::Depth;
  if (options.condense && settings.ranks != nullptr)
    require_distributable("toposort --condense", settings.ranks->count());
  {
    Analysis job("toposort", graph, options, settings);
    NodeColumn<Depth> depths(job);
    if (options.condense) ordering::find_condensed_depths(job, depths);
    if (options.condense || ordering::find_depths(job, depths)) {
      const auto depth_of = [](Depth node) -> std::uint64_t { return node.depth; };
      job.summarise("largest_depth", depths.fold(depth_of, std::ranges::max));
      job.write(depths, {"depth"}, rows, depth_of);
      return job.finish();
    }
    job.finish();
  }
  ordering::refuse_cycle(graph, settings);
}

}  // namespace graphmill
