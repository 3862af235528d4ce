// Brandes's method from one source, for one thread. A search counts the shortest paths to each node, level by level.
// On the way back, a node's dependency is its count times the sum, over the nodes that follow it in the next level, of
// (1 + their dependency) / their count.
//
// The levels are lists in node order, one after another in an array, so a level costs what it holds.
#pragma once

#include <atomic>

#include "analyses/betweenness/level_sums.hpp"
#include "engine/arc_table.hpp"

namespace graphmill {

// The sum of a node's dependencies, in fixed point so that threads may add to it in any order.
class PathScore {
 public:
  // Sources fall into two halves, whose disagreement shows the error of a sample.
  void add(double dependency, bool first_half) {
    const auto whole = static_cast<std::int64_t>(dependency);
    const auto fraction = static_cast<std::uint64_t>((dependency - static_cast<double>(whole)) * kFractionScale);
    const bool carry = add_to(fraction_, fraction) + fraction < fraction;
    add_to(whole_, whole + (carry ? 1 : 0));
    add_to(lead_, static_cast<std::int64_t>((first_half ? dependency : -dependency) * kLeadScale));
  }
  [[nodiscard]] double total() const {
    return static_cast<double>(whole_) + static_cast<double>(fraction_) / kFractionScale;
  }
  // The first half's sum less the second's.
  [[nodiscard]] double lead() const { return static_cast<double>(static_cast<std::int64_t>(lead_)) / kLeadScale; }

 private:
  static constexpr double kFractionScale = 0x1p64;
  static constexpr double kLeadScale = 0x1p12;

  static std::uint64_t add_to(std::uint64_t& sum, std::uint64_t term) {
    return std::atomic_ref(sum).fetch_add(term, std::memory_order_relaxed);
  }

  std::uint64_t whole_ = 0;
  std::uint64_t fraction_ = 0;
  std::uint64_t lead_ = 0;
};

class Brandes {
 public:
  // The tables have no repeats or self-loops.
  Brandes(Context& context, ArcTable<Node>& out, ArcTable<Node>& in, PagedArray<PathScore>& scores, std::size_t memory);
  // All the memory that it can use.
  static std::uint64_t bytes_wanted(std::uint64_t nodes);

  void add_paths_from(Node source, bool first_half);

 private:
  struct Level {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  Level find_next(Level level);
  void settle(Level level, bool scored, bool first_half);
  // Sends each node's number along its arcs, to the nodes that are open or to those that are not.
  template <bool ToOpen>
  void spread(Level level, ArcTable<Node>& table);

  Context* context_;
  ArcTable<Node>* out_;
  ArcTable<Node>* in_;
  PagedArray<PathScore>* scores_;
  PagedArray<std::uint64_t> open_;    // a bit for each node that is found and not yet settled
  PagedArray<NodeTerm> found_;        // with its count of paths, and once settled with what it passes back
  PagedArray<std::uint32_t> begins_;  // of each level in found_
  LevelSums sums_;
};

}  // namespace graphmill
