// The graph's edges with other numbers at their ends, on their way into a sort. If the numbers follow from the ids,
// what is made from them cannot depend on how the nodes are stored.
#pragma once

#include "engine/relabel.hpp"
#include "graphmill/sorter.hpp"
#include "io/memory_plan.hpp"

namespace graphmill {

struct RelabelledEdge {
  std::uint32_t source;
  std::uint32_t target;
  double weight;  // 1 unless wanted and stored
};

inline NodeColumn<std::uint32_t> ordinals_of_nodes(Job& job) {
  NodeColumn<std::uint32_t> ordinals(job);
  ordinals.update([](std::uint32_t& ordinal, Vertex vertex) { ordinal = static_cast<std::uint32_t>(vertex.ordinal); });
  return ordinals;
}

// All threads call add(sorter, worker, edge) for each edge; an undirected one comes once.
// Returns the sorter, not yet sorted, which has most of the spare memory.
template <class Record, class Add>
Sorter<Record> edges_to_sort(Job& job, const NodeColumn<std::uint32_t>& numbers, Wanted wanted, const Add& add) {
  Context& context = job.context();
  const auto [scans, joining, sorting] = plan_memory(context, {{.least = relabel_overhead(context, wanted)},
                                                               {.weight = 2, .most = 2 * job.nodes() * sizeof(Node)},
                                                               {.weight = 3}});
  Sorter<Record> sorter(context, sorting, context.threads());
  relabel_edges(job, numbers, wanted, joining, [&](unsigned worker, const ArcBatch& batch) {
    for (std::size_t i = 0; i < batch.sources.size(); ++i)
      add(sorter, worker, RelabelledEdge{batch.sources[i], batch.targets[i], batch.weight(i)});
  });
  return sorter;
}

}  // namespace graphmill
