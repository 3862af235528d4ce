// Least total weight from the nearest source, adding each path's weights in order from the source, as doubles.
// A node speaks again whenever its distance falls. Rounding never turns a shorter offer into a longer one, so the
// distances end up the same whatever the order in which nodes speak.
#include "graphmill/error.hpp"
#include "passes/search.hpp"

namespace graphmill {
namespace {

struct Sssp {
  using State = double;
  using Message = double;
  static constexpr double kNothing = kUnreached;
  static constexpr bool kWeights = true;
  static constexpr bool kIgnoresOrdinals = true;

  Horizon* horizon;

  static Activity start(double& distance, const Vertex& vertex) {
    distance = vertex.source ? 0 : kNothing;
    return active_if(vertex.source);
  }
  void map(double distance, const Edges& out, auto& emit) const {
    const double limit = horizon->limit();
    for (std::size_t i = 0; i < out.size(); ++i) {
      const double offer = extend_path(distance, out.weight(i));
      if (offer <= limit) emit(out.targets[i], offer);
    }
  }
  static double combine(double a, double b) { return std::min(a, b); }
  Activity reduce(double& distance, double offered, Round& round) const {
    horizon->note(round.node(), offered);
    return lower(distance, offered);
  }
  static double priority(double distance) { return distance; }
};

}  // namespace

Stats sssp(const Graph& graph, const SearchOptions& options, RowSink& rows, const Settings& settings) {
  if (options.max_depth) throw UsageError("--max-depth is for bfs; sssp takes --max-distance");
  const double limit = options.max_distance.value_or(kUnreached);
  if (!(limit >= 0)) throw UsageError("--max-distance must be 0 or more");
  return search<Sssp>("sssp", graph, options, limit, rows, settings);
}

}  // namespace graphmill
