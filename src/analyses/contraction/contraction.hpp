// Graph contraction by union-find over one window of nodes at a time, from the highest window down.
//
// An edge waits in the bucket of its greater end. When its window's turn comes, it either unites two trees, or both its
// ends already hang from nodes below the window and it moves on as an edge between those. So a window's nodes vanish
// from the graph, no edge is ever made, and nothing depends on the diameter. A round halves the nodes that are left.
// When all the nodes fit, this is plain union-find.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <numbers>
#include <numeric>

#include "engine/job.hpp"
#include "external/buckets.hpp"

namespace graphmill {

// Renumbers nodes so that neighbouring ids go to distant windows, and an edge is unlikely to wait for each window in
// turn.
class Scattering {
 public:
  // Multiples of the golden ratio are spread as evenly as any.
  explicit Scattering(std::uint64_t nodes)
      : nodes_(nodes), stride_(static_cast<std::uint64_t>(static_cast<double>(nodes) / std::numbers::phi)) {
    while (std::gcd(stride_, nodes) != 1) ++stride_;
  }

  Node operator()(std::uint32_t ordinal) const { return static_cast<Node>(ordinal * stride_ % nodes_); }

 private:
  std::uint64_t nodes_;
  std::uint64_t stride_;
};

// A parent for each node of a window. It is never greater than the node, and may lie below the window.
// Threads may share one: whichever of its ancestors a thread sees as a node's parent is as good as any other.
class WindowForest {
 public:
  WindowForest(Budget& budget, Node first, Node end) : first_(first), drops_(budget, end - first) {}

  [[nodiscard]] bool holds(Node node) const { return node >= first_; }
  [[nodiscard]] Node parent(Node node) const { return node - slot(node).load(std::memory_order_relaxed); }
  void set_parent(Node node, Node parent) { slot(node).store(node - parent, std::memory_order_relaxed); }
  bool swap_parent(Node node, Node old, Node parent) {
    Node old_drop = node - old;
    return slot(node).compare_exchange_strong(old_drop, node - parent, std::memory_order_relaxed);
  }
  template <bool kForWriting = false>
  void prefetch(Node node) const {
    __builtin_prefetch(drops_.data() + (node - first_ < drops_.size() ? node - first_ : 0), kForWriting);
  }

  // The last ancestor within the window, or the node itself if it is below. Halves the path.
  Node head(Node node) {
    if (!holds(node)) return node;
    for (Node up = parent(node); up != node && holds(up); up = parent(node)) {
      const Node above = parent(up);
      if (above == up || !holds(above)) return up;
      set_parent(node, above);
      node = above;
    }
    return node;
  }

  // What the node is contracted to: the root of its tree, or the node below the window that the tree hangs from.
  Node anchor(Node node) { return holds(node) ? parent(head(node)) : node; }

 private:
  [[nodiscard]] std::atomic_ref<Node> slot(Node node) const { return std::atomic_ref(drops_[node - first_]); }

  Node first_;
  Buffer<Node> drops_;  // each node less its parent, so that fresh memory is a forest of roots
};

// Calls contract(window, first, end) for the nodes below `left`, which counts down to 0 and belongs in the checkpoint.
// Each call returns the number of edges that it took from `waiting` or the graph. `first_round_edges` is for the
// progress bar, and 0 if unknown.
template <class Edge, class Contract>
void contract_in_rounds(Job& job, const Windows& windows, const Buckets<Edge>& waiting, Node& left,
                        std::uint64_t first_round_edges, const Contract& contract) {
  while (left > 0) {
    job.begin_round("edges", left == job.nodes() ? first_round_edges : 0);
    RoundStats stats{.active = left};
    const std::uint64_t written = waiting.written_bytes();
    while (left > stats.active / 2) {
      const std::uint32_t window = windows.of(left - 1);
      stats.messages += contract(window, windows.first(window), left);
      left = windows.first(window);
    }
    stats.spilled_bytes = waiting.written_bytes() - written;
    if (!job.ranks().is_first()) stats.active = 0;  // every rank has the same nodes
    job.end_round(stats);
  }
}

}  // namespace graphmill
