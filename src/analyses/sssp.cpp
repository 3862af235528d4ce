// Least total weight from the nearest source, adding each path's weights in order from the source, as doubles.
// A node sends again whenever its distance falls. Rounding never turns a shorter offer into a longer one, so the
// distances end up the same whatever the order in which nodes send.
#include "graphmill/error.hpp"
#include "graphmill/search.hpp"

namespace graphmill {
namespace {

struct Sssp {
  using State = double;
  using Message = double;
  static constexpr double kNothing = kUnreached;
  static constexpr bool kWeights = true;
  static constexpr bool kIgnoresOrdinals = true;

  DistanceBound* bound = nullptr;

  static Activity start(double& distance, const Vertex& vertex) {
    distance = vertex.source ? 0 : kNothing;
    return active_if(vertex.source);
  }
  static double offer(double distance, const Edges& out, std::size_t i) { return extend_path(distance, out.weight(i)); }
  void map(double distance, const Edges& out, auto& emit) const {
    const double limit = bound->limit();
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (const double offered = offer(distance, out, i); offered <= limit) emit(out.targets[i], offered);
    }
  }
  static double combine(double a, double b) { return std::min(a, b); }
  Activity reduce(double& distance, double offered, Round& round) const {
    bound->note(round.node(), offered);
    return lower(distance, offered);
  }
  static double priority(double distance) { return distance; }
};

}  // namespace

Stats sssp(const Graph& graph, const SearchOptions& options, RowSink& rows, const Settings& settings) {
  if (options.max_depth) throw UsageError("--max-depth is for bfs; sssp takes --max-distance");
  const double limit = options.max_distance.value_or(kUnreached);
  if (!(limit >= 0)) throw UsageError("--max-distance must be 0 or more");
  Analysis job("sssp", graph, options, settings);
  const bool weighted =
      job.use_weights({.if_negative = "bfs ignores weights, and import takes another with --weight-column"});
  return search(job, Sssp{}, {.name = "sssp", .limit = limit, .counts_hops = !weighted}, options, rows);
}

}  // namespace graphmill
