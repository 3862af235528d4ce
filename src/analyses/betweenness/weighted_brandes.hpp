// Brandes's method by weight, for one thread. After Dijkstra's search, counts of paths go forward along the tight arcs,
// and dependencies come back along them as in brandes.hpp.
#pragma once

#include "analyses/betweenness/path_score.hpp"
#include "analyses/centrality/dijkstra.hpp"
#include "analyses/centrality/wide_real.hpp"

namespace graphmill {

class WeightedBrandes {
 public:
  static constexpr std::size_t kBytesANode = Dijkstra::kBytesANode + sizeof(WideSum);

  WeightedBrandes(Context& context, std::deque<PathTable>& tables, PagedArray<PathScore>& scores, std::size_t memory)
      : scores_(&scores),
        search_(context, tables, memory / kBytesANode * Dijkstra::kBytesANode),
        sums_(context, scores.size(), UsedBy::one_thread) {
    sums_.set_memory(memory / kBytesANode * sizeof(WideSum));
  }

  void add_paths_from(Node source) {
    const std::uint64_t count = search_.search(source);
    auto reached = search_.reached();
    auto sums = sums_.cursor();
    auto scores = scores_->cursor();
    sums.edit(source) = WideSum(WideReal::of(1));
    for (std::uint64_t i = 0; i < count; ++i) {
      const WideSum paths(sums[reached[i].node].value());
      search_.for_each_tight_arc(reached[i], [&](Node next) { sums.edit(next).add(paths); });
    }
    for (std::uint64_t i = count - 1; i > 0; --i) {
      const Node node = reached[i].node;
      WideSum passed_back;
      search_.for_each_tight_arc(reached[i], [&](Node next) { passed_back.add(sums[next]); });
      const WideReal paths = sums[node].value();
      const double dependency = passed_back.empty() ? 0 : paths * passed_back.value();
      sums.edit(node) = WideSum((1 + dependency) / paths);
      if (dependency != 0) scores.edit(node).add(dependency);
    }
    for (std::uint64_t i = 0; i < count; ++i) sums.edit(reached[i].node) = {};
  }

 private:
  PagedArray<PathScore>* scores_;
  Dijkstra search_;
  PagedArray<WideSum> sums_;  // a node's count of paths, and then what it passes back
};

}  // namespace graphmill
