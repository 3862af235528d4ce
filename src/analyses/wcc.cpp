// Weakly connected components, each labelled with its smallest id. All threads run a union-find over the arcs as they
// are stored, so no view is derived.
#include "analyses/wcc.hpp"

#include "analyses/contraction/union_find.hpp"
#include "graphmill/analysis.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {

// An arc belongs to the window of its greater end. Most are found when that window reads its own nodes' records, and so
// never wait. The rest point up, and are gathered by the window that opens the run. Of an undirected edge's two arcs,
// the one that points down is enough.
NodeFile weak_components(Job& job, bool resumable) {
  static_assert(WindowUnion::kAhead <= kBlockPadding);
  const bool directed = job.info().directed;
  const unsigned arcs_an_edge = directed ? 1 : 2;
  HubMarks marks(job.context(), job.store().out());
  const auto unite_arcs = [&](const Windows& windows, std::uint32_t window, Node end, bool opens, WindowUnion& sets) {
    const Node first = windows.first(window);
    const Node lowest = opens && directed ? 0 : first;
    std::atomic<std::uint64_t> arcs = 0;
    const auto unite_block = [&](unsigned worker, const ArcBlock& block) {
      marks.absorb(block, [&](std::uint32_t i) {
        const Node source = block.first_node + i;
        if (source < lowest || source >= end) return;
        const Node least = source < first ? windows.end(windows.of(source)) : 0;
        const std::span<const Node> targets = between(block.of(i), least, directed ? end : source);
        if (!targets.empty()) sets.unite_all(worker, source, targets);
      });
      if (block.first_node < first) return;
      arcs += block.arcs();
      job.context().advance(block.arcs() / arcs_an_edge);
    };
    for_each_block(job.context(), job.store().out(), {}, unite_block, end - 1, lowest,
                   {job.ranks().rank(), job.ranks().count()});
    return arcs / arcs_an_edge;
  };
  return std::move(connected_components(job, scan_bytes(job.context()), resumable, unite_arcs, marks).file());
}

Stats wcc(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("wcc", graph, options, settings);
  const NodeFile components = weak_components(job, true);
  if (job.job().ranks().is_first()) job.write_groups(components, kComponents, rows);
  return job.finish();
}

}  // namespace graphmill
