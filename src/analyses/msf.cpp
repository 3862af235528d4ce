// The minimum spanning forest of the undirected view, by Kruskal's method: sort the edges, and keep those that join two
// trees. They are ordered by weight, then lesser id, then greater id, which makes the forest unique.
#include "analyses/msf/spanning_forest.hpp"
#include "graphmill/analysis.hpp"
#include "scaffold/sorted_edges.hpp"

namespace graphmill {
namespace {

EdgeRows forest_edges(Analysis& job, bool weighted) {
  const auto add = [](Sorter<WeighedEdge>& edges, unsigned worker, const RelabelledEdge& edge) {
    const auto [lesser, greater] = std::minmax(edge.source, edge.target);
    // Adding zero makes -0 tie with 0.
    if (lesser != greater) edges.push({edge.weight + 0.0, Ordinal{lesser}, Ordinal{greater}}, worker);
  };
  SpanningForest forest(job);
  forest.grow([&] { return edges_to_sort<WeighedEdge>(job, ordinals_of_nodes(job), {.weights = weighted}, add); });
  job.phase("forest");
  const std::size_t half = job.memory(0.5);
  EdgeRows edges(job.context(), half);
  forest.read(half, [&](const WeighedEdge& edge) { edges.push({edge.lesser, edge.greater, edge.weight}); });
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
