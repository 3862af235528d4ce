// How many pairs lie at each distance, counted from a sample of sources. The sample depends on the graph alone: it is
// the nodes with an edge whose ordinals hash lowest, and it is larger for a small graph.
//
// In a shallow graph 64 sources share one search, a bit each. In a deep one their frontiers would hardly ever meet and
// the rounds would be countless, so each source has a search of its own.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "analyses/diameter/bounds.hpp"

namespace graphmill {

class HopSample {
 public:
  HopSample(Job& job, const Routes& along, HopSearch& search);

  void draw(const Spool<Candidate>& nodes);
  // No two connected nodes are more than twice `depth` apart.
  void count(Hops depth);

  [[nodiscard]] std::uint64_t sources() const { return tally_.searched; }
  // As in HopFigures.
  [[nodiscard]] std::vector<double> shares() const;
  [[nodiscard]] std::uint64_t hops_a_step() const { return tally_.hops_a_step; }

  auto saved_parts() { return std::tie(bits_, tally_); }

 private:
  static constexpr std::size_t kMostSources = 1024;
  static constexpr std::size_t kSteps = 4096;

  struct Tally {
    std::array<Node, kMostSources> sample{};  // in the order drawn
    std::uint64_t drawn = 0;
    std::uint64_t searched = 0;
    std::uint64_t hops_a_step = 1;
    std::array<std::uint64_t, kSteps + 1> pairs{};  // by distance in steps, rounded up
    Totals batch;                                   // of the shared search under way
  };

  void search_together(std::uint64_t sources);
  void search_alone();

  Job* job_;
  const Routes* along_;
  HopSearch* search_;
  NodeFile bits_;
  Tally tally_;
};

}  // namespace graphmill
