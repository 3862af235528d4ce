// A round from the receivers' side, after Beamer's direction-optimizing search. When most arcs that are left start in
// the frontier, it is quicker for each node that would accept the message to look for one sender among its arcs in.
// Nothing is shuffled, and the blocks of nodes that are done are not read. It needs a bit for each node up to the last
// active one, and the reversed routes, which it never derives.
#pragma once

#include <span>

#include "engine/routes.hpp"
#include "external/node_file.hpp"

namespace graphmill {

class PullRounds {
 public:
  // For a program with kBroadcasts, in one process. It takes no memory between its calls.
  PullRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states);

  // Call once before each round, of whatever kind.
  bool pays();
  // All active nodes must have one priority.
  RoundStats run(Totals& totals);
  // Those of the nodes that the last round made active.
  [[nodiscard]] detail::Priorities priorities() const { return priorities_; }

 private:
  [[nodiscard]] std::uint64_t frontier_arcs() const;
  [[nodiscard]] std::size_t sender_words() const;
  void gather_senders(std::span<std::uint64_t> senders) const;

  Job* job_;
  const detail::Kernel* kernel_;
  NodeFile* states_;
  Routes routes_;
  Routes reversed_;              // empty unless all are there
  std::size_t most_words_ = 0;   // of the senders' bits
  std::uint64_t arcs_left_ = 0;  // of the nodes that have not sent
  detail::Priorities priorities_;
};

}  // namespace graphmill
