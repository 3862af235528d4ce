// Reaches the tolerance in fewer rounds, by reduced-rank extrapolation. On a crawl the error soon lies in a few slow
// directions. Of the ranks after every second round, it finds the mix of the last few that the next rounds would move
// least, and goes on from that. The rounds themselves stay plain, so the tolerance is tested as ever.
#pragma once

#include <vector>

#include "engine/node_file.hpp"
#include "graphmill/analyses.hpp"

namespace graphmill::ranking {

class Extrapolation {
 public:
  // The ranks are those of a file of Ranked, or of states that begin with one.
  Extrapolation(NodeFile& ranks, const PageRankOptions& options);

  // The number of rounds after which step() is next due.
  [[nodiscard]] std::uint64_t next_stop() const;
  // `change` is that of the last round.
  void step(double change);

  void save(CheckpointWriter& out) const;
  void load(CheckpointReader& in);

 private:
  enum class Stage : std::uint64_t { watching, extrapolating, given_up };
  struct Course {
    Stage stage = Stage::watching;
    std::uint64_t stops = 0;
    double change = 2;  // at the last stop while watching, and then before the last mix; at first, the most possible
  };

  void mix();

  NodeFile* ranks_;
  double damping_;
  Course course_;
  std::vector<NodeFile> earlier_;  // oldest first
};

}  // namespace graphmill::ranking
