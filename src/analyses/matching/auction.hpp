// A maximum matching by push-relabel (heights.hpp), which on a bipartite graph is an auction.
//
// A right node's height bounds the matched edges on an alternating path from it to a free right node. A free left node
// bids for its lowest neighbour, and offers to raise it to just above its second lowest. The highest bid wins, and
// frees the old mate. A left node with one neighbour thus takes it for good, which is Karp and Sipser's rule; and all
// free nodes follow their augmenting paths at once.
#pragma once

#include "analyses/matching/sides.hpp"
#include "analyses/push_relabel/heights.hpp"

namespace graphmill {

class Auction {
 public:
  // Takes all spare memory. No right node is below `first_right`.
  Auction(Job& job, MatchTable& table, Node first_right, bool localised);

  // Runs phases, each a round of the job, until a search reaches no free left node.
  void run();
  // After run(), the right nodes that are not cut off are those that some maximum matching leaves free.
  Heights& heights() { return heights_; }

 private:
  class Choice;
  // For a left node.
  struct Outcome {
    Node to;
    Node mate;
  };
  // Ties go by a priority for each edge. By position, all the bidders of a dense graph would want the same node.
  struct Quote {
    Node to;
    Height price;
    std::uint32_t priority;
    Node right;
  };
  struct Bid {
    Node to;
    Descending<Height> price;
    std::uint32_t priority;
    Node left;
  };

  void global_relabel(WorkMeter& meter);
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
  SparseShuffle<Outcome> free_;          // those that bid next
  SparseShuffle<HeightProbe> frontier_;  // of a search, or the probes of the heights
  SparseShuffle<Quote> quotes_;
  SparseShuffle<Bid> bids_;
};

}  // namespace graphmill
