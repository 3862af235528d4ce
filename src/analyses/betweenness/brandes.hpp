// Brandes's method from one source, for one thread. A search counts the shortest paths to each node, level by level.
// On the way back, a node's dependency is its count times the sum, over the nodes that follow it in the next level, of
// (1 + their dependency) / their count.
//
// The levels are lists in node order, one after another in an array, so a level costs what it holds.
#pragma once

#include <deque>

#include "analyses/betweenness/path_score.hpp"
#include "analyses/centrality/path_table.hpp"
#include "analyses/centrality/wide_real.hpp"
#include "external/thread_sums.hpp"

namespace graphmill {

// A node with a number.
struct NodeTerm {
  NodeTerm() = default;
  NodeTerm(Node owner, const WideReal& term) : mantissa(term.mantissa), exponent(term.exponent), node(owner) {}
  [[nodiscard]] WideReal value() const { return {mantissa, exponent}; }

  double mantissa = 0;
  std::int32_t exponent = 0;
  Node node = 0;
};

class Brandes {
 public:
  static constexpr std::size_t kBytesANode = 6 * sizeof(WideSum);

  // The first table has the arcs out, and the last the arcs in.
  Brandes(Context& context, std::deque<PathTable>& tables, PagedArray<PathScore>& scores, std::size_t memory);

  void add_paths_from(Node source);

 private:
  struct Level {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  Level find_next(Level level);
  void settle(Level level, bool scored);
  // Sends each node's number along its arcs, to the nodes that are open or to those that are not.
  template <bool ToOpen>
  void send(Level level, ArcTable<Node>& table);

  Context* context_;
  ArcTable<Node>* out_;
  ArcTable<Node>* in_;
  PagedArray<PathScore>* scores_;
  PagedArray<std::uint64_t> open_;    // a bit for each node that is found and not yet settled
  PagedArray<NodeTerm> found_;        // with its count of paths, and once settled with what it passes back
  PagedArray<std::uint32_t> begins_;  // of each level in found_
  ThreadSums<NodeTerm, WideSum> sums_;
};

}  // namespace graphmill
