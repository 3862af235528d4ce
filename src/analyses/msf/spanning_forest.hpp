// Kruskal's method, for any number of nodes.
#pragma once

#include <cstdint>

#include "analyses/contraction/contraction.hpp"
#include "external/spool.hpp"
#include "graphmill/sorter.hpp"

namespace graphmill {

struct WeighedEdge {
  double weight;
  Ordinal lesser;
  Ordinal greater;
};

class SpanningForest {
 public:
  explicit SpanningForest(Job& job);

  // Goes on from the job's checkpoint, or calls `all_edges`, which may use all spare memory to fill a sorter.
  // The job must end no round afterwards.
  void grow(const std::function<Sorter<WeighedEdge>()>& all_edges);
  // The forest's edges, lightest first.
  void read(std::size_t memory, const std::function<void(const WeighedEdge& edge)>& take);

 private:
  enum Part { kCursor, kWaiting, kWindow, kMerge };

  // A candidate, by its index among them, and the nodes that its ends have been contracted to.
  struct Candidate {
    std::uint64_t index;
    Node node;
    Node other;
  };

  bool offer(WindowForest& forest, const Candidate& edge);
  std::uint64_t contract_first(Sorter<WeighedEdge> edges, Node first, Node end);
  std::uint64_t contract_next(std::uint32_t window, Node first, Node end);
  template <class Edge, class Read, class Offer>
  void offer_in_order(Sorter<Edge>& edges, Node first, Node end, const Read& read, const Offer& offer_one);

  Job* job_;
  std::array<std::size_t, 4> memory_;  // by Part
  Windows windows_;
  Scattering scattered_;
  Spool<WeighedEdge> candidates_;  // the edges that the first window did not rule out, in order
  Buckets<Candidate> waiting_;
  Buckets<std::uint64_t> chosen_;
};

}  // namespace graphmill
