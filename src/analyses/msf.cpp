// The minimum spanning forest of the undirected view, by Kruskal's method: sort the edges, and keep those that join two
// trees. They are ordered by weight, then lesser id, then greater id, which makes the forest unique.
#include <algorithm>

#include "analyses/msf/spanning_forest.hpp"
#include "passes/analysis.hpp"
#include "passes/edges_by_id.hpp"
#include "sort/ordered_bits.hpp"

namespace graphmill {
namespace {

KeySorter<WideKey> unsorted_edges(Job& job, bool weighted) {
  const auto add = [](KeySorter<WideKey>& edges, unsigned worker, const RelabelledEdge& edge) {
    const auto [lesser, greater] = std::minmax(edge.source, edge.target);
    // Adding zero makes -0 tie with 0.
    edges.push({join_halves(lesser, greater), ordered_bits(edge.weight + 0.0)}, worker);
  };
  return edges_by_id<WideKey>(job, {.weights = weighted}, add);
}

EdgeRows forest_edges(Job& job, bool weighted) {
  SpanningForest forest(job);
  forest.grow([&] { return unsorted_edges(job, weighted); });
  job.context().phase("forest");
  const std::size_t half = spare_after(job.context(), kCursorBytes) / 2;
  EdgeRows edges(job.context(), half);
  forest.read(half, [&](const WideKey& edge) {
    edges.add(Ordinal{high_half(edge.low)}, Ordinal{low_half(edge.low)}, from_ordered_bits(edge.high));
  });
  return edges;
}

}  // namespace

Stats msf(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("msf", graph, options, settings);
  EdgeRows edges = forest_edges(job, job.use_weights({}));
  job.summarise("forest_weight", job.write(edges, "weight", rows));
  job.summarise("forest_edges", edges.size());
  job.summarise("trees", job.nodes() - edges.size());
  return job.finish();
}

}  // namespace graphmill
