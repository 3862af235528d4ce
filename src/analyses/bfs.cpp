#include "analyses/bfs.hpp"

#include "graphmill/error.hpp"
#include "graphmill/search.hpp"

namespace graphmill {

Stats bfs(const Graph& graph, const SearchOptions& options, RowSink& rows, const Settings& settings) {
  if (options.max_distance) throw UsageError("--max-distance is for sssp; bfs takes --max-depth");
  const double limit = options.max_depth ? static_cast<double>(*options.max_depth) : kUnreached;
  Analysis job("bfs", graph, options, settings);
  return search(job, Bfs{}, {.name = "bfs", .limit = limit, .counts_hops = true}, options, rows);
}

}  // namespace graphmill
