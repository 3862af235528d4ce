#include "analyses/matching/auction.hpp"

#include "passes/scramble.hpp"
#include "passes/wards.hpp"

namespace graphmill {
namespace {

// Bidding goes on for this many times the work of the search before it.
constexpr std::uint64_t kBiddingASearch = 1;

// Ties go by a lot for each edge. By id, all the bidders of a dense graph would want the same node.
constexpr std::uint64_t with_lot(Node left, Node right, Node shown) {
  return join_halves(scramble(scramble(left + 1) ^ right), shown);
}

// Returns the old mate.
Node sell(MatchTable::Cursor& graph, Heights::Cursor& heights, Node sold, Node buyer, Height price) {
  heights.set(sold, price);
  return std::exchange(graph.edit_state(sold), {.mate = buyer, .side = MatchSide::right, .untold = 1}).mate;
}

}  // namespace

// A left node's two lowest neighbours.
class Auction::Choice {
 public:
  void offer(Height height, std::uint64_t lot_and_node) {
    const WideKey offered{.low = lot_and_node, .high = height};
    second_ = std::min(second_, static_cast<Height>(std::max(best_.high, offered.high)));
    best_ = std::min(best_, offered);
  }
  [[nodiscard]] Node best() const { return best_.high == kCutOff ? kNoNode : low_half(best_.low); }
  // No path has as many matched edges as half the nodes.
  [[nodiscard]] Height price(std::uint64_t nodes) const { return second_ < nodes / 2 ? second_ + 1 : kCutOff; }

 private:
  WideKey best_{.low = 0, .high = kCutOff};
  Height second_ = kCutOff;
};

Auction::Auction(Job& job, MatchTable& table, Node first_right, bool in_patches)
    : job_(&job),
      table_(&table),
      first_right_(first_right),
      heights_(job.context(), first_right, job.nodes(), in_patches),
      mailbox_bytes_(heights_.share_with_mailboxes(job.context(), table)),
      free_(job.context(), mailbox_bytes_),
      frontier_(job.context(), mailbox_bytes_),
      answers_(job.context(), heights_.at_hand() ? 0 : mailbox_bytes_),
      bids_(job.context(), mailbox_bytes_) {}

void Auction::run() {
  for (;;) {
    job_->begin_round("nodes");
    WorkMeter searching(job_->context(), table_->arcs.size(), heights_.in_patches());
    search(searching);
    if (free_.empty()) return;
    WorkMeter bidding(job_->context(), table_->arcs.size(), heights_.in_patches());
    while (!free_.empty() && bidding.work() < kBiddingASearch * searching.work()) {
      make_bids(bidding);
      award();
      bidding.end_round();
    }
    tell_mates();
    job_->end_round({.active = searching.nodes() + bidding.nodes(), .messages = bidding.nodes()});
  }
}

// Left nodes hear the outcome only now, which saves writing a page for each bid. Those that were about to bid again are
// free, and the next search finds any that still have a chance.
void Auction::tell_mates() {
  {
    auto graph = table_->cursor();
    for (Node node = first_right_; node < job_->nodes(); ++node) {
      if (graph.state(node).untold == 0) continue;
      MatchState& state = graph.edit_state(node);
      state.untold = 0;
      free_.post(0, join_halves(state.mate, node));
    }
  }
  free_.deliver([&](unsigned /*worker*/, Inbox<std::uint64_t>& inbox) {
    for (auto graph = table_->cursor(); !inbox.empty();) {
      const std::uint64_t outcome = inbox.take();
      graph.edit_state(addressee(outcome)).mate = low_half(outcome);
    }
  });
}

void Auction::search(WorkMeter& meter) {
  heights_.begin_search();
  {
    auto graph = table_->cursor();
    for (Node node = first_right_; node < job_->nodes(); ++node) {
      const MatchState state = graph.state(node);
      if (state.side == MatchSide::right && state.mate == kNoNode) frontier_.post(0, join_halves(node, 0));
    }
  }
  for (Height height = 0; !frontier_.empty(); ++height) {
    climb(height, meter);
    cross_to_mates();
    meter.end_round();
  }
}

// From right nodes to their neighbours.
void Auction::climb(Height height, WorkMeter& meter) {
  frontier_.deliver([&](unsigned worker, Inbox<std::uint64_t>& inbox) {
    auto graph = table_->cursor();
    auto heights = heights_.cursor();
    WorkMeter::Visits visits;
    while (!inbox.empty()) {
      const Node node = addressee(inbox.take());
      if (heights[node] != kCutOff) continue;
      heights.set(node, height);
      const ArcRange arcs = graph.range(node);
      visits.add(arcs.size());
      graph.for_each(arcs, [&](Node left) {
        if (heights_.first_call(left)) frontier_.post(worker, join_halves(left, 0));
      });
    }
    meter.add(visits);
  });
}

void Auction::cross_to_mates() {
  frontier_.deliver([&](unsigned worker, Inbox<std::uint64_t>& inbox) {
    auto graph = table_->cursor();
    for (Node node = inbox.node(); node != kNoNode; inbox.skip(node), node = inbox.node()) {
      if (const Node mate = graph.state(node).mate; mate != kNoNode) {
        frontier_.post(worker, join_halves(mate, 0));
      } else {
        free_.post(worker, join_halves(node, kNoNode));
      }
    }
  });
}

void Auction::make_bids(WorkMeter& meter) {
  free_.deliver([&](unsigned worker, Inbox<std::uint64_t>& inbox) {
    auto graph = table_->cursor();
    auto heights = heights_.cursor();
    WorkMeter::Visits visits;
    for (Node node = inbox.node(); node != kNoNode; inbox.skip(node), node = inbox.node()) {
      if (heights_.at_hand()) {
        bid_in_turn(worker, graph, heights, visits, node);
        continue;
      }
      const ArcRange arcs = graph.range(node);
      visits.add(arcs.size());
      graph.for_each(arcs, [&](Node right) { frontier_.post(worker, join_halves(right, node)); });
    }
    meter.add(visits);
  });
  heights_.answer(frontier_, [&](unsigned worker, Node bidder, Node right, Height price) {
    answers_.post(worker, {.low = with_lot(bidder, right, right), .high = join_halves(bidder, price)});
  });
  answers_.deliver([&](unsigned worker, Inbox<WideKey>& inbox) {
    auto graph = table_->cursor();
    for (Node node = inbox.node(); node != kNoNode; node = inbox.node()) {
      Choice choice;
      while (inbox.node() == node) {
        const WideKey answer = inbox.take();
        choice.offer(low_half(answer.high), answer.low);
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
    graph.for_each(arcs, [&](Node right) { choice.offer(heights[right], with_lot(node, right, right)); });
    const Node right = choice.best();
    if (!heights_.in_patches() || step == kStepsInAWard || right == kNoNode || !same_ward(node, right) ||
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
  bids_.post(worker, {.low = with_lot(node, right, node), .high = join_halves(right, ~choice.price(job_->nodes()))});
}

void Auction::award() {
  bids_.deliver([&](unsigned worker, Inbox<WideKey>& inbox) {
    auto graph = table_->cursor();
    auto heights = heights_.cursor();
    for (Node node = inbox.node(); node != kNoNode; node = inbox.node()) {
      const WideKey highest = inbox.take();
      const Node old = sell(graph, heights, node, low_half(highest.low), ~low_half(highest.high));
      if (old != kNoNode) free_.post(worker, join_halves(old, kNoNode));
      while (inbox.node() == node) free_.post(worker, join_halves(low_half(inbox.take().low), kNoNode));
    }
  });
}

}  // namespace graphmill
