// Connected components of any number of nodes, by a lock-free union-find that contracts them a window at a time.
#pragma once

#include "analyses/contraction/contraction.hpp"
#include "analyses/contraction/hub_marks.hpp"
#include "graphmill/column.hpp"

namespace graphmill {

// One window's union-find, for all threads. An edge with both ends below the window waits for the greater one's.
class WindowUnion {
 public:
  WindowUnion(Budget& budget, Node first, Node end, Buckets<Node>& waiting)
      : forest_(budget, first, end), waiting_(&waiting) {}

  [[nodiscard]] WindowForest& forest() { return forest_; }

  // Returns a node of the united tree that is close to its head.
  Node unite(unsigned worker, Node a, Node b) {
    for (;;) {
      const auto [low, high] = std::minmax({forest_.head(a), forest_.head(b)});
      if (low == high) return low;
      if (!forest_.holds(high)) {
        waiting_->send(worker, high, low);
        return low;
      }
      const Node old = forest_.parent(high);
      // A tree hangs from the least node that it meets, which takes its other edges furthest down.
      const bool hangs_lower = old <= low && !forest_.holds(low);
      if (!hangs_lower && !((old == high || !forest_.holds(old)) && forest_.swap_parent(high, old, low))) continue;
      if (old != high) unite(worker, old, low);
      return forest_.holds(low) ? low : high;
    }
  }

  // `targets` can be read for kAhead items past their end.
  static constexpr std::size_t kAhead = 32;
  void unite_all(unsigned worker, Node source, std::span<const Node> targets) {
    Node head = forest_.head(source);
    for (const Node& target : targets) {
      forest_.prefetch((&target)[kAhead]);
      if (!forest_.holds(target) || forest_.parent(target) != head) head = unite(worker, head, target);
    }
  }
  void unite_pairs(unsigned worker, std::span<const Node> nodes, const Node* others) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (const std::size_t ahead = i + kAhead; ahead < nodes.size()) {
        forest_.prefetch<true>(nodes[ahead]);
        forest_.prefetch(others[ahead]);
      }
      unite(worker, nodes[i], others[i]);
    }
  }

 private:
  WindowForest forest_;
  Buckets<Node>* waiting_;
};

// Gives a window the edges that have their greater end in it, and returns how many. The first that is called for
// `opens` the run: it also sends the edges that the later ones will not find by themselves to `waiting`.
using WindowEdges =
    std::function<std::uint64_t(const Windows& windows, std::uint32_t window, Node end, bool opens, WindowUnion& sets)>;

// For every node, the least node of its component. `edge_bytes` is what `edges` takes; it takes the rest of the spare
// memory, and counts its rounds in `job`. Only if `resumable` does it call Job::resume, and then the job must end no
// round afterwards. Of several ranks each gives a share of the edges, and only the first gets the result.
// `edges` may leave out those whose ends it has put among the `marks`.
NodeColumn<Node> connected_components(Job& job, std::size_t edge_bytes, bool resumable, const WindowEdges& edges,
                                      const HubMarks& marks = {});

}  // namespace graphmill
