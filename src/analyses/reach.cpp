// Earliest arrival. A journey leaves a source at `from` or later, along edges whose times never decrease and do not
// pass `until`. A node's arrival is the least time of the last edge of any journey to it; a source's is `from`.
//
// Arriving earlier never rules an edge out, so this is a shortest-path search with the arrival as the distance. A node
// speaks again whenever its arrival improves. That needs no copy of the edges sorted by time.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/rounds.hpp"
#include "graphmill/error.hpp"
#include "passes/horizon.hpp"
#include "passes/sources.hpp"
#include "results/results.hpp"

namespace graphmill {
namespace {

struct EarliestArrival {
  using State = double;
  using Message = double;
  static constexpr double kNothing = kUnreached;
  static constexpr bool kTimes = true;

  double until = kUnreached;

  void map(double arrival, const Edges& out, auto& emit) const {
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (arrival <= out.time(i) && out.time(i) <= until) emit(out.targets[i], out.time(i));
    }
  }
  static double combine(double a, double b) { return std::min(a, b); }
  static Activity reduce(double& arrival, double offered) { return lower(arrival, offered); }
  static double priority(double arrival) { return arrival; }
};

void check_reach_options(const Graph& graph, const ReachOptions& options) {
  if (options.sources.empty()) throw UsageError("reach needs at least one --source");
  if (!std::isfinite(options.from.value_or(0)) || std::isnan(options.until.value_or(0))) {
    throw UsageError("--from and --until take a time");
  }
  if (options.from && options.until && *options.from > *options.until) {
    throw UsageError(fmt::format("--from {} is later than --until {}", *options.from, *options.until));
  }
  if (!graph.info().timed) {
    throw InputError("reach needs a time on each edge, and this graph has none; import it with --time-column");
  }
  if (!options.from && options.until && *options.until < graph.store().times().least) {
    throw UsageError(
        fmt::format("--until {} is before the graph's first time, {}", *options.until, graph.store().times().least));
  }
}

void summarise_arrivals(Context& context, const NodeFile& arrivals) {
  context.phase("summary");
  NodeReader<double> arrival(arrivals);
  std::uint64_t reached = 0;
  double latest = -kUnreached;
  for (Node node = 0; node < arrivals.nodes(); ++node) {
    if (arrival[node] == kUnreached) continue;
    ++reached;
    latest = std::max(latest, arrival[node]);
  }
  context.summarise("reached", reached);
  context.summarise("latest_arrival", latest);
}

}  // namespace

Stats reach(const Graph& graph, const ReachOptions& options, RowSink& rows, const Settings& settings) {
  check_reach_options(graph, options);
  const double from = options.from.value_or(graph.store().times().least) + 0.0;  // never -0
  const EarliestArrival program{options.until.value_or(kUnreached)};
  Job job(graph, settings, fmt::format("reach from {} until {}", from, program.until));
  const std::vector<Vertex> sources = find_nodes(job, options.sources, "--source");
  const Routes out = routes(job, Direction::out);
  NodeFile arrivals(job.context(), job.nodes(), sizeof(double));
  Totals totals;
  if (!job.resume(arrivals, totals)) {
    activate_nodes(arrivals, sources);
    sweep<double>(arrivals, nullptr, [&](double& arrival, const Vertex& vertex, Round& /*round*/) {
      arrival = vertex.source ? from : kUnreached;
      return active_if(vertex.source);
    });
  }
  run_rounds(job, program, out, arrivals, totals);

  summarise_arrivals(job.context(), arrivals);
  const NodeRows layout{.columns = {"arrival"}, .fill = [&](const void* state, Cell* cells) {
                          const double arrival = *static_cast<const double*>(state);
                          cells[0] = arrival;
                          return !options.reached_only || arrival != kUnreached;
                        }};
  write_node_rows(job.context(), job.store(), arrivals, layout, options, rows);
  return job.finish();
}

}  // namespace graphmill
