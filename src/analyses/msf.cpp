// The minimum spanning forest of the undirected view, by Kruskal's method: sort the edges, and keep those that join two
// trees. They are ordered by weight, then lesser id, then greater id, which makes the forest unique.
#include <algorithm>

#include "analyses/msf/spanning_forest.hpp"
#include "passes/analysis.hpp"
#include "passes/overheads.hpp"
#include "passes/relabel.hpp"
#include "sort/ordered_bits.hpp"

namespace graphmill {
namespace {

KeySorter<WideKey> unsorted_edges(Job& job, bool weighted) {
  Context& context = job.context();
  States<Ordinal> ordinals(job);
  sweep<Ordinal>(ordinals, &job.store(), [](Ordinal& state, Vertex vertex, Round& /*round*/) {
    state = vertex.ordinal;
    return Activity::idle;
  });
  const Wanted wanted{.weights = weighted};
  const std::size_t memory = spare_after(context, relabel_overhead(context, wanted));
  const std::size_t label_bytes = std::min<std::size_t>(memory / 3, job.nodes() * 2 * sizeof(Ordinal));
  KeySorter<WideKey> edges(context, memory - label_bytes, context.threads());
  relabel_edges(job, ordinals, wanted, label_bytes, [&](unsigned worker, std::span<const RelabelledEdge> batch) {
    for (const auto& [source, target, weight] : batch) {
      // Adding zero makes -0 tie with 0.
      edges.push({join_halves(std::min(source, target), std::max(source, target)), ordered_bits(weight + 0.0)}, worker);
    }
  });
  return edges;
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
