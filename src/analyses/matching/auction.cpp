#include "analyses/matching/auction.hpp"

#include "analyses/push_relabel/regions.hpp"
#include "graphmill/scramble.hpp"

namespace graphmill {
namespace {

// Bidding goes on for this many times the work of the search before it.
constexpr std::uint64_t kBiddingASearch = 1;

constexpr std::uint32_t priority_of(Node left, Node right) { return scramble(scramble(left + 1) ^ right); }

// Returns the old mate.
Node sell(MatchTable::Cursor& graph, Heights::Cursor& heights, Node sold, Node buyer, Height price) {
  heights.set(sold, price);
  return std::exchange(graph.edit_state(sold), {.mate = buyer, .side = MatchSide::right, .untold = 1}).mate;
}

}  // namespace

// A left node's two lowest neighbours.
class Auction::Choice {
 public:
  void offer(Height height, std::uint32_t priority, Node right) {
    second_ = std::min(second_, std::max(lowest_, height));
    if (height > lowest_ || (height == lowest_ && priority >= priority_)) return;
    lowest_ = height;
    priority_ = priority;
    best_ = right;
  }
  [[nodiscard]] Node best() const { return best_; }
  // No path has as many matched edges as half the nodes.
  [[nodiscard]] Height price(std::uint64_t nodes) const { return second_ < nodes / 2 ? second_ + 1 : kCutOff; }

 private:
  Node best_ = kNoNode;
  std::uint32_t priority_ = 0;
  Height lowest_ = kCutOff;
  Height second_ = kCutOff;
};

Auction::Auction(Job& job, MatchTable& table, Node first_right, bool localised)
    : job_(&job),
      table_(&table),
      first_right_(first_right),
      heights_(job.context(), table, first_right, localised),
      free_(job.context(), heights_.shuffle_bytes()),
      frontier_(job.context(), heights_.shuffle_bytes()),
      quotes_(job.context(), heights_.semi_external() ? 0 : heights_.shuffle_bytes()),
      bids_(job.context(), heights_.shuffle_bytes()) {}

void Auction::run() {
  for (;;) {
    job_->begin_round("nodes");
    WorkMeter searching(job_->context(), table_->arcs.size(), heights_.localised());
    global_relabel(searching);
    if (free_.empty()) return;
    WorkMeter bidding(job_->context(), table_->arcs.size(), heights_.localised());
    while (!free_.empty() && bidding.work() < kBiddingASearch * searching.work()) {
      make_bids(bidding);
      award();
      bidding.end_round();
    }
    tell_mates();
    job_->end_round({.active = searching.nodes() + bidding.nodes(), .messages = bidding.nodes()});
  }
}

// Left nodes learn the outcome only now, which saves writing a page for each bid. Those that were about to bid again
// are free, and the next search finds any that still have a chance.
void Auction::tell_mates() {
  {
    auto graph = table_->cursor();
    for (Node node = first_right_; node < job_->nodes(); ++node) {
      if (graph.state(node).untold == 0) continue;
      MatchState& state = graph.edit_state(node);
      state.untold = 0;
      free_.send(0, {state.mate, node});
    }
  }
  free_.deliver([&](unsigned /*worker*/, Inbox<Outcome>& inbox) {
    for (auto graph = table_->cursor(); !inbox.empty();) {
      const Outcome outcome = inbox.take();
      graph.edit_state(outcome.to).mate = outcome.mate;
    }
  });
}

// From the free right nodes. A level goes from right nodes to their neighbours, and on to the mates of those.
void Auction::global_relabel(WorkMeter& meter) {
  heights_.begin_search();
  {
    auto graph = table_->cursor();
    for (Node node = first_right_; node < job_->nodes(); ++node) {
      const MatchState state = graph.state(node);
      if (state.side == MatchSide::right && state.mate == kNoNode) frontier_.send(0, {node, 0});
    }
  }
  for (Height height = 0; !frontier_.empty(); ++height, meter.end_round()) {
    frontier_.deliver([&](unsigned worker, Inbox<HeightProbe>& inbox) {
      auto graph = table_->cursor();
      heights_.label(inbox, height, graph, meter, [&](Node /*right*/, ArcRange arcs) {
        graph.for_each(arcs, [&](Node left) {
          if (heights_.first_call(left)) frontier_.send(worker, {left, 0});
        });
      });
    });
    cross_to_mates();
  }
}

void Auction::cross_to_mates() {
  frontier_.deliver([&](unsigned worker, Inbox<HeightProbe>& inbox) {
    auto graph = table_->cursor();
    for (Node node = inbox.node(); node != kNoNode; inbox.skip(node), node = inbox.node()) {
      if (const Node mate = graph.state(node).mate; mate != kNoNode) {
        frontier_.send(worker, {mate, 0});
      } else {
        free_.send(worker, {node, kNoNode});
      }
    }
  });
}

void Auction::make_bids(WorkMeter& meter) {
  free_.deliver([&](unsigned worker, Inbox<Outcome>& inbox) {
    auto graph = table_->cursor();
    auto heights = heights_.cursor();
    WorkMeter::Visits visits;
    for (Node node = inbox.node(); node != kNoNode; inbox.skip(node), node = inbox.node()) {
      if (heights_.semi_external()) {
        bid_in_turn(worker, graph, heights, visits, node);
        continue;
      }
      const ArcRange arcs = graph.range(node);
      visits.add(arcs.size());
      graph.for_each(arcs, [&](Node right) { frontier_.send(worker, {right, node}); });
    }
    meter.add(visits);
  });
  heights_.join(frontier_, [&](unsigned worker, HeightProbe probe, Height price) {
    quotes_.send(worker, {probe.from, price, priority_of(probe.from, probe.to), probe.to});
  });
  quotes_.deliver([&](unsigned worker, Inbox<Quote>& inbox) {
    auto graph = table_->cursor();
    for (Node node = inbox.node(); node != kNoNode; node = inbox.node()) {
      Choice choice;
      while (inbox.node() == node) {
        const Quote quote = inbox.take();
        choice.offer(quote.price, quote.priority, quote.right);
      }
      bid(worker, graph, node, choice);
    }
  });
}

// A bid for an inner node wins at once, and the mate that it frees bids next.
void Auction::bid_in_turn(unsigned worker, MatchTable::Cursor& graph, Heights::Cursor& heights,
                          WorkMeter::Visits& visits, Node node) {
  for (unsigned step = 0; node != kNoNode; ++step) {
    const ArcRange arcs = graph.range(node);
    visits.add(arcs.size());
    Choice choice;
    graph.for_each(arcs, [&](Node right) { choice.offer(heights[right], priority_of(node, right), right); });
    const Node right = choice.best();
    if (!heights_.localised() || step == kStepsInARegion || right == kNoNode || !same_region(node, right) ||
        !is_inner(graph, right)) {
      bid(worker, graph, node, choice);
      return;
    }
    node = sell(graph, heights, right, node, choice.price(job_->nodes()));
  }
}

void Auction::bid(unsigned worker, MatchTable::Cursor& graph, Node node, const Choice& choice) {
  const Node right = choice.best();
  if (right == kNoNode) {
    graph.edit_state(node).mate = kNoNode;
    return;
  }
  bids_.send(worker, {right, {choice.price(job_->nodes())}, priority_of(node, right), node});
}

void Auction::award() {
  bids_.deliver([&](unsigned worker, Inbox<Bid>& inbox) {
    auto graph = table_->cursor();
    auto heights = heights_.cursor();
    for (Node node = inbox.node(); node != kNoNode; node = inbox.node()) {
      const Bid highest = inbox.take();
      const Node old = sell(graph, heights, node, highest.left, highest.price.value);
      if (old != kNoNode) free_.send(worker, {old, kNoNode});
      while (inbox.node() == node) free_.send(worker, {inbox.take().left, kNoNode});
    }
  });
}

}  // namespace graphmill
