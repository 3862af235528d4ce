// Earliest arrival. A journey leaves a source at `from` or later, along edges whose times never decrease and do not
// pass `until`. A node's arrival is the least time of the last edge of any journey to it; a source's is `from`.
//
// Arriving earlier never rules an edge out, so this is a shortest-path search with the arrival as the distance. A node
// speaks again whenever its arrival improves. That needs no copy of the edges sorted by time.

#include <algorithm>
#include <cmath>

#include "graphmill/error.hpp"
#include "passes/graph_times.hpp"
#include "passes/search.hpp"

namespace graphmill {
namespace {

struct EarliestArrival {
  using State = double;
  using Message = double;
  static constexpr double kNothing = kUnreached;
  static constexpr bool kTimes = true;
  static constexpr bool kIgnoresOrdinals = true;

  double from;
  double until;

  Activity start(double& arrival, const Vertex& vertex) const {
    arrival = vertex.source ? from : kUnreached;
    return active_if(vertex.source);
  }
  void map(double arrival, const Edges& out, auto& emit) const {
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (arrival <= out.time(i) && out.time(i) <= until) emit(out.targets[i], out.time(i));
    }
  }
  static double combine(double a, double b) { return std::min(a, b); }
  static Activity reduce(double& arrival, double offered) { return lower(arrival, offered); }
  static double priority(double arrival) { return arrival; }
};

// With the times in the graph's unit.
ReachOptions checked_reach_options(const Graph& graph, ReachOptions options) {
  if (options.sources.empty()) throw UsageError("reach needs at least one --source");
  if (!std::isfinite(options.from.value_or(0)) || std::isnan(options.until.value_or(0))) {
    throw UsageError("--from and --until take a time");
  }
  if (!graph.info().timed) {
    throw InputError("reach needs a time on each edge, and this graph has none; import it with --time-column");
  }
  options.from = graph_time(graph.store(), "--from", options.from, options.from_is_date);
  options.until = graph_time(graph.store(), "--until", options.until, options.until_is_date);
  if (options.from && options.until && *options.from > *options.until) {
    throw UsageError(fmt::format("--from {} is later than --until {}", *options.from, *options.until));
  }
  if (!options.from && options.until && *options.until < graph.store().times().least) {
    throw UsageError(
        fmt::format("--until {} is before the graph's first time, {}", *options.until, graph.store().times().least));
  }
  return options;
}

}  // namespace

auto fields_of(const ReachOptions& o) {
  return std::tie(o.sources, o.from, o.until, o.reached_only, o.from_is_date, o.until_is_date, o.dates);
}

Stats reach(const Graph& graph, const ReachOptions& options, RowSink& rows, const Settings& settings) {
  const ReachOptions timed = checked_reach_options(graph, options);
  std::optional<DatedRows> dated;
  if (options.dates) dated.emplace(graph.store(), rows);
  const double from = timed.from.value_or(graph.store().times().least) + 0.0;  // never -0
  Analysis job("reach", graph, options, settings);
  States<double> arrivals(job);
  activate_nodes(arrivals, find_nodes(job, options.sources, "--source"));
  const EarliestArrival program{from, timed.until.value_or(kUnreached)};
  Totals totals;
  if (!job.resume(arrivals, totals)) job.start(program, arrivals);
  run_search(job, program, routes(job, Direction::out), arrivals, totals);
  summarise_reached(job, arrivals, "latest_arrival", kUnreached);
  job.write(arrivals, {"arrival"}, dated ? *dated : rows,
            [&](double arrival) { return row_if(!options.reached_only || arrival != kUnreached, arrival); });
  return job.finish();
}

}  // namespace graphmill
