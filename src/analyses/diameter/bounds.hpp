// Bounds on the diameter that close in, search by search.
//
// A candidate is a node that may still be an end of a path longer than any seen. If a search finds no candidate more
// than R hops away, then one that is d hops away is within d + R of all the others. Once that is no more than the
// longest distance seen, it is ruled out. Searches start in turn from the most central candidate, which rules out many,
// and from the most remote, which finds long paths. This is Takes and Kosters' bounding of eccentricities, but for R,
// which is taken over the candidates alone. Each search has a source in every component, so their number costs nothing.
#pragma once

#include <cstdint>

#include "analyses/diameter/hop_search.hpp"
#include "external/spool.hpp"

namespace graphmill {

struct Candidate {
  Node node;
  Ordinal ordinal;  // breaks ties, since node numbers depend on how the graph was imported
  Node component;
  std::uint32_t degree;
  Hops at_least;  // from some source
  Hops at_most;   // from every other candidate
};

class DiameterBounds {
 public:
  DiameterBounds(Job& job, HopSearch& search);

  // Makes every node that has an edge a candidate.
  void list_candidates(const Adjacency& view);
  // In node order.
  [[nodiscard]] const Spool<Candidate>& candidates() const { return candidates_; }
  // Searches until the bounds meet, or `max_searches` are done in all.
  void narrow(std::uint64_t max_searches);

  [[nodiscard]] Hops lower() const { return known_.lower; }
  [[nodiscard]] Hops upper() const { return known_.upper; }
  [[nodiscard]] std::uint64_t searches() const { return known_.searches; }
  // The depth of the first search, which is at least half the diameter.
  [[nodiscard]] Hops first_depth() const { return known_.first_depth; }

  auto saved_parts() { return std::tie(candidates_, known_); }

 private:
  struct Known {
    std::uint64_t searches = 0;
    Hops lower = 0;
    Hops upper = 0;
    Hops first_depth = 0;
  };

  void choose_sources(NodeFile& hops) const;
  void rule_out(const NodeColumn<Hops>& hops);

  Job* job_;
  HopSearch* search_;
  Spool<Candidate> candidates_;
  Known known_;
};

}  // namespace graphmill
