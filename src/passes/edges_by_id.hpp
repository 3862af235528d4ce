// The graph's edges between ordinals. What is made from them, once sorted, cannot depend on how nodes are numbered.
#pragma once

#include <algorithm>

#include "passes/analysis.hpp"
#include "passes/overheads.hpp"
#include "passes/relabel.hpp"
#include "sort/key_sorter.hpp"

namespace graphmill {

// All threads call add(sorter, worker, edge) for each edge but self-loops; an undirected one comes once.
// Returns the sorter, not yet sorted, which has most of the spare memory.
template <class Key, class Add>
KeySorter<Key> edges_by_id(Job& job, Wanted wanted, const Add& add) {
  Context& context = job.context();
  States<Ordinal> ordinals(job);
  sweep<Ordinal>(ordinals, &job.store(), [](Ordinal& state, Vertex vertex, Round& /*round*/) {
    state = vertex.ordinal;
    return Activity::idle;
  });
  const std::size_t memory = spare_after(context, relabel_overhead(context, wanted));
  const std::size_t label_bytes = std::min<std::size_t>(memory / 3, job.nodes() * 2 * sizeof(Ordinal));
  KeySorter<Key> sorter(context, memory - label_bytes, context.threads());
  relabel_edges(job, ordinals, wanted, label_bytes, [&](unsigned worker, std::span<const RelabelledEdge> batch) {
    for (const RelabelledEdge& edge : batch) {
      if (edge.source != edge.target) add(sorter, worker, edge);
    }
  });
  return sorter;
}

}  // namespace graphmill
