// Kruskal's method, for any number of nodes.
#pragma once

#include <cstdint>

#include "passes/contraction.hpp"
#include "sort/key_sorter.hpp"
#include "sort/spool.hpp"

namespace graphmill {

// An edge is a WideKey, with its weight as ordered bits in `high` and the ordinals of its ends in `low`.
class SpanningForest {
 public:
  explicit SpanningForest(Job& job);

  // Goes on from the job's checkpoint, or calls `all_edges`, which may use all spare memory to fill a sorter.
  // The job must end no round afterwards.
  void grow(const std::function<KeySorter<WideKey>()>& all_edges);
  // The forest's edges, lightest first.
  void read(std::size_t memory, const std::function<void(const WideKey& edge)>& take);

 private:
  // A candidate, by its position among them, and the nodes that its ends have been contracted to.
  struct Ranked {
    std::uint64_t rank;
    Node node;
    Node other;
  };

  [[nodiscard]] Node scattered(std::uint32_t ordinal) const;
  bool offer(WindowForest& forest, const Ranked& edge);
  std::uint64_t contract_first(KeySorter<WideKey> edges, Node first, Node end);
  std::uint64_t contract_next(std::uint32_t window, Node first, Node end);
  template <class Read, class Offer>
  void offer_in_order(KeySorter<WideKey>& edges, Node first, Node end, const Read& read, const Offer& offer_one);

  Job* job_;
  std::size_t memory_;
  Windows windows_;
  std::uint64_t stride_;
  Spool<WideKey> candidates_;  // the edges that the first window did not rule out, in order
  Buckets<Ranked> waiting_;
  Buckets<Ranked> chosen_;
};

}  // namespace graphmill
