// Weakly connected components, each labelled with its smallest id.
//
// All threads run a lock-free union-find over the arcs as they are stored, so no view is derived. Nodes that do not fit
// are contracted away a window at a time (contraction.hpp), and learn their roots on the way back up.
// On several ranks each takes a share of the arcs, and their forests are merged into the first one's.
#include "analyses/wcc.hpp"

#include "passes/component_labels.hpp"
#include "passes/contraction.hpp"
#include "passes/overheads.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

// Two nodes of one component.
struct Kin {
  Node node;
  Node other;
};

// The part of the memory that each set of buckets takes.
constexpr std::size_t kKinShare = 16;

// Returns a node of the united tree that is close to its head.
Node unite(WindowForest& forest, Node a, Node b, Buckets<Kin>& waiting, unsigned worker) {
  for (;;) {
    const auto [low, high] = std::minmax({forest.head(a), forest.head(b)});
    if (low == high) return low;
    if (!forest.holds(high)) {
      waiting.push(worker, {high, low});
      return low;
    }
    const Node old = forest.parent(high);
    // A tree hangs from the least node that it meets, which takes its other edges furthest down.
    const bool hangs_lower = old <= low && !forest.holds(low);
    if (!hangs_lower && !((old == high || !forest.holds(old)) && forest.swap_parent(high, old, low))) continue;
    if (old != high) unite(forest, old, low, waiting, worker);
    return forest.holds(low) ? low : high;
  }
}

// Unites the ends of the arcs from `arc` up to `stop` that end below `end`. Returns how many those are.
std::uint32_t unite_node(WindowForest& forest, const ArcBlock& block, Node source, std::uint32_t arc,
                         std::uint32_t stop, Node end, Buckets<Kin>& waiting, unsigned worker) {
  constexpr std::uint32_t kAhead = kBlockPadding / 2;
  const std::uint32_t start = arc;
  for (Node head = forest.head(source); arc < stop && block.targets[arc] < end; ++arc) {
    if (arc + kAhead < block.arcs()) forest.prefetch(block.targets[arc + kAhead]);
    const Node target = block.targets[arc];
    if (!forest.holds(target) || forest.parent(target) != head) head = unite(forest, head, target, waiting, worker);
  }
  return arc - start;
}

// An arc belongs to the window of its greater end. Most are found when that window reads its own nodes' records, and so
// never wait. The rest point up, and are gathered by the window that `opens` the run.
std::uint64_t unite_arcs(Job& job, const Windows& windows, Node first, Node end, bool opens, WindowForest& forest,
                         Buckets<Kin>& waiting) {
  // Of an undirected edge's two arcs, the one that points down is enough.
  const bool directed = job.info().directed;
  const Node lowest = opens && directed ? 0 : first;
  std::atomic<std::uint64_t> total = 0;
  const auto unite_block = [&](unsigned worker, const ArcBlock& block) {
    std::uint64_t edges = 0;
    for (Node source = std::max(block.first_node, lowest); source < std::min(block.first_node + block.nodes, end);
         ++source) {
      std::uint32_t arc = block.starts[source - block.first_node];
      const std::uint32_t stop = block.starts[source - block.first_node + 1];
      if (source < first) {
        const Node above = windows.end(windows.of(source));
        if (arc == stop || block.targets[stop - 1] < above) continue;
        arc = std::lower_bound(block.targets + arc, block.targets + stop, above) - block.targets;
      }
      edges += unite_node(forest, block, source, arc, stop, directed ? end : source, waiting, worker);
    }
    total += edges;
    job.context().advance(edges);
  };
  for_each_block(job.context(), job.store().out(), {}, unite_block, end - 1, lowest,
                 {job.ranks().rank(), job.ranks().count()});
  return total;
}

// A forest stands for all the arcs that made it. In each step, every second rank that is left hands its own to another.
void merge_forests(Job& job, Node first, Node end, WindowForest& forest, Buckets<Kin>& waiting) {
  constexpr std::uint64_t kPieceNodes = 16 * kKiB;
  Ranks& ranks = job.ranks();
  for (unsigned step = 1; step < ranks.count() && ranks.rank() % step == 0; step *= 2) {
    const unsigned partner = ranks.rank() ^ step;
    if (partner >= ranks.count()) continue;
    const Buffer<Node> room(job.context().budget(), kPieceNodes);
    for (std::uint64_t at = first; at < end; at += kPieceNodes) {
      const std::span<Node> anchors = room.span().first(std::min(kPieceNodes, end - at));
      if (partner < ranks.rank()) {
        for (Node i = 0; i < anchors.size(); ++i) anchors[i] = forest.anchor(at + i);
        ranks.write(partner, std::as_bytes(anchors));
      } else {
        ranks.read(partner, std::as_writable_bytes(anchors));
        for (Node i = 0; i < anchors.size(); ++i) unite(forest, at + i, anchors[i], waiting, 0);
      }
    }
  }
}

// Turns parents into roots. A node whose parent is in a lower window asks that window, which answers the node's.
void replace_parents_by_roots(Context& context, const Windows& windows, std::size_t bucket_bytes, NodeFile& parents) {
  context.phase("expand", "nodes");
  Buckets<Kin> questions(context, windows, bucket_bytes);
  Buckets<Kin> answers(context, windows, bucket_bytes);
  {
    NodeReader<Node> reader(parents);
    for (Node node = windows.end(0); node < parents.nodes(); ++node) {
      if (windows.of(reader[node]) != windows.of(node)) questions.push(0, {reader[node], node});
    }
  }
  NodeEditor<Node> editor(parents);
  for (std::uint32_t window = 0; window < windows.count(); ++window) {
    WindowForest roots(context.budget(), windows.first(window), windows.end(window));
    answers.drain(window, [&](unsigned /*worker*/, Kin answer) { roots.set_parent(answer.node, answer.other); });
    for (Node node = windows.first(window); node < windows.end(window); ++node) {
      Node& parent = editor[node];
      parent = roots.parent(roots.holds(parent) ? parent : node);
      roots.set_parent(node, parent);
    }
    questions.drain(window, [&](unsigned worker, Kin asked) {
      answers.push(worker, {asked.other, roots.parent(asked.node)});
    });
  }
  editor.finish();
}

}  // namespace

NodeFile weak_components(Job& job, bool resumable) {
  Context& context = job.context();
  NodeFile parents(context, job.nodes(), sizeof(Node));
  const std::size_t fixed = bucket_overhead(context) + std::max(scan_bytes(context), bucket_overhead(context));
  const std::size_t memory = job.ranks().least(spare_after(context, fixed + kCursorBytes));
  const std::size_t bucket_bytes = memory / kKinShare;
  const Windows windows(job.nodes(), (memory - 2 * bucket_bytes) / sizeof(Node));
  bool rooted = true;
  {
    Buckets<Kin> waiting(context, windows, bucket_bytes);
    auto left = static_cast<Node>(job.nodes());
    if (resumable) job.resume(left, rooted, waiting, parents);
    // A resumed run may have other windows, so it gathers the arcs that point up again.
    const Node opening_end = left;
    const std::uint64_t first_edges = windows.count() == 1 ? job.info().edges : 0;
    contract_in_rounds(job, windows, waiting, left, first_edges, [&](std::uint32_t window, Node first, Node end) {
      WindowForest forest(context.budget(), first, end);
      const auto take = [&](unsigned worker, Kin kin) { unite(forest, kin.node, kin.other, waiting, worker); };
      const std::uint64_t edges =
          unite_arcs(job, windows, first, end, end == opening_end, forest, waiting) + waiting.drain(window, take);
      merge_forests(job, first, end, forest, waiting);
      if (!job.ranks().is_first()) return edges;
      NodeEditor<Node> editor(parents);
      for (Node node = first; node < end; ++node) editor[node] = forest.anchor(node);
      editor.finish();
      rooted = rooted && first == 0;
      return edges;
    });
  }
  if (!rooted) replace_parents_by_roots(context, windows, bucket_bytes, parents);
  return parents;
}

Stats wcc(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("wcc", graph, options, settings);
  NodeFile components = weak_components(job, true);
  return job.ranks().is_first() ? write_components(job, std::move(components), rows) : job.finish();
}

}  // namespace graphmill
