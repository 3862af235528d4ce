// The minimum spanning forest of the undirected view, by Kruskal's method: sort the edges, and keep those that join two
// trees. They are ordered by weight, then lesser id, then greater id, which makes the forest unique.
#include <algorithm>
#include <array>

#include "analyses/msf/spanning_forest.hpp"
#include "engine/node_access.hpp"
#include "passes/relabel.hpp"
#include "passes/room.hpp"
#include "results/results.hpp"
#include "sort/ordered_bits.hpp"

namespace graphmill {
namespace {

KeySorter<WideKey> unsorted_edges(Job& job) {
  Context& context = job.context();
  NodeFile ordinals(context, job.nodes(), sizeof(Ordinal));
  sweep<Ordinal>(ordinals, &job.store(), [](Ordinal& state, Vertex vertex, Round& /*round*/) {
    state = vertex.ordinal;
    return Activity::idle;
  });
  const Wanted wanted{.weights = job.info().weighted};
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

// Each has its ends in `high` and its weight in `low`.
KeySorter<WideKey> forest_by_ends(Job& job) {
  SpanningForest forest(job);
  forest.grow([&] { return unsorted_edges(job); });
  job.context().phase("forest");
  const std::size_t half = spare_after(job.context(), kCursorBytes) / 2;
  KeySorter<WideKey> edges(job.context(), half);
  forest.read(half, [&](const WideKey& edge) { edges.push({.low = edge.high, .high = edge.low}); });
  edges.sort();
  return edges;
}

}  // namespace

Stats msf(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Job job(graph, settings, "msf");
  Context& context = job.context();
  KeySorter<WideKey> edges = forest_by_ends(job);
  context.phase("write", "rows", std::min(edges.size(), options.top.value_or(edges.size())));
  KeySorter<WideKey> heaviest(context, options.top ? context.spare() / 2 : 0);
  RowTranslator out(context, job.store(), context.spare(), {"source", "target", "weight"}, rows);
  const auto write = [&](std::uint64_t ends, std::uint64_t weight) {
    out.add(std::array<Cell, 3>{Ordinal{high_half(ends)}, Ordinal{low_half(ends)}, from_ordered_bits(weight)});
  };
  double total = 0;
  for (; !edges.empty(); edges.pop()) {
    const auto [weight, ends] = edges.front();
    total += from_ordered_bits(weight);
    if (options.top) {
      heaviest.push({.low = ends, .high = ~weight});
    } else {
      write(ends, weight);
    }
  }
  heaviest.sort();
  for (std::uint64_t left = options.top.value_or(0); left > 0 && !heaviest.empty(); --left, heaviest.pop()) {
    write(heaviest.front().low, ~heaviest.front().high);
  }
  out.finish();
  context.summarise("forest_weight", total);
  context.summarise("forest_edges", edges.size());
  context.summarise("trees", job.nodes() - edges.size());
  return job.finish();
}

}  // namespace graphmill
