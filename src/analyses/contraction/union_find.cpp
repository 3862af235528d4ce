#include "analyses/contraction/union_find.hpp"

namespace graphmill {
namespace {

// A forest stands for all the edges that made it. In each step, every second rank that is left hands its own to
// another.
void merge_forests(Job& job, Node first, Node end, WindowUnion& sets) {
  constexpr std::uint64_t kPieceNodes = 16 * kKiB;
  Ranks& ranks = job.ranks();
  for (unsigned step = 1; step < ranks.count() && ranks.rank() % step == 0; step *= 2) {
    const unsigned partner = ranks.rank() ^ step;
    if (partner >= ranks.count()) continue;
    const Buffer<Node> buffer(job.context().budget(), kPieceNodes);
    for (std::uint64_t at = first; at < end; at += kPieceNodes) {
      const std::span<Node> anchors = buffer.span().first(std::min(kPieceNodes, end - at));
      if (partner < ranks.rank()) {
        for (Node i = 0; i < anchors.size(); ++i) anchors[i] = sets.forest().anchor(at + i);
        ranks.write(partner, std::as_bytes(anchors));
      } else {
        ranks.read(partner, std::as_writable_bytes(anchors));
        for (Node i = 0; i < anchors.size(); ++i) sets.unite(0, at + i, anchors[i]);
      }
    }
  }
}

// A mark stands for an edge to node 0.
void unite_marked(Context& context, const HubMarks& marks, Node first, Node end, WindowUnion& sets) {
  constexpr std::uint64_t kWordsATask = 1024;
  if (marks.words().empty()) return;
  const std::uint64_t end_word = (end - 1) / 64 + 1;
  context.for_each((end_word - first / 64 - 1) / kWordsATask + 1, [&](unsigned worker, std::uint64_t task) {
    const std::uint64_t begin = first / 64 + task * kWordsATask;
    for (std::uint64_t i = begin; i < std::min(begin + kWordsATask, end_word); ++i) {
      HubMarks::for_each_in(i, marks.words()[i], first, end, [&](Node node) {
        if (!sets.forest().swap_parent(node, node, 0)) sets.unite(worker, node, 0);
      });
    }
  });
}

// A resumed run may have no space for marks, so it takes those of the nodes that are left as edges.
struct SavedMarks {
  const HubMarks* marks;
  const Node* left;
  Buckets<Node>* waiting;

  void save(CheckpointWriter& out) const {
    out.put(marks->words().size());
    out.write(std::as_bytes(marks->words()));
  }
  void load(CheckpointReader& in) const {
    for (std::size_t i = 0, words = in.get<std::size_t>(); i < words; ++i)
      HubMarks::for_each_in(i, in.get<std::uint64_t>(), 0, *left, [&](Node node) { waiting->send(0, node, 0); });
  }
};

void store_anchors(WindowForest& forest, Node first, Node end, NodeColumn<Node>& parents) {
  parents.update_between(first, end, [&](Node& parent, Node node) { parent = forest.anchor(node); });
}

// Turns parents into roots, from the lowest window up. A node whose parent is in a lower window gets its root from
// there. It is a join in which each window's results go on to the next ones.
void replace_parents_by_roots(Context& context, const Windows& windows, std::size_t bucket_bytes,
                              NodeColumn<Node>& parents) {
  context.phase("expand", "nodes");
  Buckets<Node> children(context, windows, bucket_bytes / 2);
  Buckets<Node> roots(context, windows, bucket_bytes / 2);
  parents.for_each([&](unsigned worker, Node parent, Node child) {
    // Node 0 is a root in any case, and as a rule that of most nodes.
    if (parent != 0 && parent < windows.first(windows.of(child))) children.send(worker, parent, child);
  });
  for (std::uint32_t window = 0; window < windows.count(); ++window) {
    const Node first = windows.first(window);
    WindowForest forest(context.budget(), first, windows.end(window));
    parents.for_each_between(first, windows.end(window),
                             [&](unsigned /*worker*/, Node parent, Node node) { forest.set_parent(node, parent); });
    roots.drain(window, [&](unsigned /*worker*/, Node node, Node root) { forest.set_parent(node, root); });
    store_anchors(forest, first, windows.end(window), parents);
    children.drain_batches(window, [&](unsigned worker, std::span<const Node> nodes, const Node* child) {
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        forest.prefetch(nodes[std::min(i + WindowUnion::kAhead, nodes.size() - 1)]);
        roots.send(worker, child[i], forest.anchor(nodes[i]));
      }
    });
  }
}

}  // namespace

NodeColumn<Node> connected_components(Job& job, std::size_t edge_bytes, bool resumable, const WindowEdges& edges,
                                      const HubMarks& marks) {
  Context& context = job.context();
  NodeColumn<Node> parents(context, job.nodes());
  const std::size_t passes = std::max(edge_bytes, context.threads() * kCursorBytes);
  const auto [scans, forest_bytes, least_bucket_bytes] =
      plan_memory(context, {{.least = passes}, {.weight = 7}, {.weight = 1}});
  const Windows windows(job.nodes(), job.ranks().least(forest_bytes) / sizeof(Node));
  const std::size_t bucket_bytes = windows.count() == 1 ? 0
                                                        : least_bucket_bytes + forest_bytes -
                                                              std::min(forest_bytes, windows.length() * sizeof(Node));
  bool rooted = true;
  {
    Buckets<Node> waiting(context, windows, bucket_bytes);
    auto left = static_cast<Node>(job.nodes());
    SavedMarks saved_marks{&marks, &left, &waiting};
    if (resumable) job.resume(left, rooted, waiting, saved_marks, parents);
    // A resumed run may have other windows, so it opens again.
    const Node opening_end = left;
    const std::uint64_t first_edges = windows.count() == 1 ? job.info().edges : 0;
    contract_in_rounds(job, windows, waiting, left, first_edges, [&](std::uint32_t window, Node first, Node end) {
      WindowUnion sets(context.budget(), first, end, waiting);
      std::uint64_t united = edges(windows, window, end, end == opening_end, sets);
      unite_marked(context, marks, first, end, sets);
      united += waiting.drain_batches(
          window, [&](unsigned worker, auto nodes, const Node* others) { sets.unite_pairs(worker, nodes, others); });
      merge_forests(job, first, end, sets);
      if (!job.ranks().is_first()) return united;
      store_anchors(sets.forest(), first, end, parents);
      rooted = rooted && first == 0;
      return united;
    });
  }
  if (!rooted) replace_parents_by_roots(context, windows, bucket_bytes, parents);
  return parents;
}

}  // namespace graphmill
