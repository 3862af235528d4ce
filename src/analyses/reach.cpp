// Earliest arrival. A journey leaves a source at `from` or later, along edges whose times never decrease and do not
// pass `until`. A node's arrival is the least time of the last edge of any journey to it; a source's is `from`.
//
// Arriving earlier never rules an edge out, so this is a shortest-path search with the arrival as the distance. A node
// sends again whenever its arrival improves. That needs no copy of the edges sorted by time.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "graphmill/error.hpp"
#include "graphmill/search.hpp"
#include "graphmill/times.hpp"

namespace graphmill {
namespace {

struct EarliestArrival {
  using State = double;
  using Message = double;
  static constexpr double kNothing = kUnreached;
  static constexpr bool kTimes = true;
  static constexpr bool kIgnoresOrdinals = true;

  double from;
  DistanceBound* bound = nullptr;

  Activity start(double& arrival, const Vertex& vertex) const {
    arrival = vertex.source ? from : kUnreached;
    return active_if(vertex.source);
  }
  static double offer(double arrival, const Edges& out, std::size_t i) {
    return arrival <= out.time(i) ? out.time(i) : kUnreached;
  }
  void map(double arrival, const Edges& out, auto& emit) const {
    const double until = bound->limit();
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (arrival <= out.time(i) && out.time(i) <= until) emit(out.targets[i], out.time(i));
    }
  }
  static double combine(double a, double b) { return std::min(a, b); }
  Activity reduce(double& arrival, double offered, Round& round) const {
    bound->note(round.node(), offered);
    return lower(arrival, offered);
  }
  static double priority(double arrival) { return arrival; }
};

// With the times in the graph's unit.
ReachOptions checked_reach_options(const Graph& graph, ReachOptions options) {
  if (!std::isfinite(options.from.value_or(0)) || std::isnan(options.until.value_or(0))) {
    throw UsageError("--from and --until take a time");
  }
  if (!graph.info().timed) {
    throw InputError("reach needs a time on each edge, and this graph has none; import it with --time-column");
  }
  options.from = graph_time(graph, "--from", options.from, options.from_is_date);
  options.until = graph_time(graph, "--until", options.until, options.until_is_date);
  if (options.from && options.until && *options.from > *options.until) {
    throw UsageError(fmt::format("--from {} is later than --until {}", *options.from, *options.until));
  }
  if (!options.from && options.until && *options.until < first_time(graph)) {
    throw UsageError(fmt::format("--until {} is before the graph's first time, {}", *options.until, first_time(graph)));
  }
  return options;
}

}  // namespace

auto fields_of(const ReachOptions& o) {
  return std::tie(o.sources, o.from, o.until, o.reached_only, o.from_is_date, o.until_is_date, o.dates, o.sources_file,
                  o.targets);
}

Stats reach(const Graph& graph, const ReachOptions& options, RowSink& rows, const Settings& settings) {
  const ReachOptions timed = checked_reach_options(graph, options);
  const std::unique_ptr<RowSink> dated = options.dates ? with_dates(graph, "arrival", rows) : nullptr;
  const double from = timed.from.value_or(first_time(graph)) + 0.0;  // never -0
  SearchOptions query;
  static_cast<RowOptions&>(query) = options;
  query.sources = options.sources;
  query.targets = options.targets;
  query.sources_file = options.sources_file;
  query.reached_only = options.reached_only;

  Analysis job("reach", graph, options, settings);
  const SearchKind kind{
      .name = "reach", .limit = timed.until.value_or(kUnreached), .column = "arrival", .farthest = "latest_arrival"};
  return search(job, EarliestArrival{from}, kind, query, dated ? *dated : rows);
}

}  // namespace graphmill
