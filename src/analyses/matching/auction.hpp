// A maximum matching by push-relabel (heights.hpp), which on a bipartite graph is an auction.
//
// A right node's height bounds the matched edges on an alternating path from it to a free right node. A free left node
// bids for its lowest neighbour, and offers to raise it to just above its second lowest. The highest bid wins, and
// frees the old mate. A left node with one neighbour thus takes it for good, which is Karp and Sipser's rule; and all
// free nodes follow their augmenting paths at once.
#pragma once

#include "analyses/matching/sides.hpp"
#include "passes/heights.hpp"

namespace graphmill {

class Auction {
 public:
  // Takes all spare memory. No right node is below `first_right`.
  Auction(Job& job, MatchTable& table, Node first_right, bool in_patches);

  // Runs phases, each a round of the job, until a search reaches no free left node.
  void run();
  // After run(), the right nodes that are not cut off are those that some maximum matching leaves free.
  Heights& heights() { return heights_; }

 private:
  class Choice;

  void search(WorkMeter& meter);
  void climb(Height height, WorkMeter& meter);
  void cross_to_mates();
  void make_bids(WorkMeter& meter);
  void bid_in_turn(unsigned worker, MatchTable::Cursor& graph, Heights::Cursor& heights, WorkMeter::Visits& visits,
                   Node node);
  void bid(unsigned worker, MatchTable::Cursor& graph, Node node, const Choice& choice);
  void award();
  void tell_mates();

  Job* job_;
  MatchTable* table_;
  Node first_right_;
  Heights heights_;
  std::size_t mailbox_bytes_;
  Mailbox<std::uint64_t> free_;      // (left, kNoNode) of those that bid next
  Mailbox<std::uint64_t> frontier_;  // of a search, or the questions to the heights
  Mailbox<WideKey> answers_;         // (left, height of right), (lot, right)
  Mailbox<WideKey> bids_;            // (right, ~price), (lot, left)
};

}  // namespace graphmill
