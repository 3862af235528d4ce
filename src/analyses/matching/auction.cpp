#include "analyses/matching/auction.hpp"

#include "passes/scramble.hpp"

namespace graphmill {
namespace {

// Bidding goes on for this many times the work of the search before it.
constexpr std::uint64_t kBiddingASearch = 1;

// Ties go by a lot for each edge. By id, all the bidders of a dense graph would want the same node.
constexpr std::uint64_t with_lot(Node left, Node right, Node shown) {
  return join_halves(scramble(scramble(left + 1) ^ right), shown);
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
  [[nodiscard]] Height second() const { return second_; }

 private:
  WideKey best_{.low = 0, .high = kCutOff};
  Height second_ = kCutOff;
};

Auction::Auction(Job& job, MatchTable& table, Node first_right)
    : job_(&job),
      table_(&table),
      first_right_(first_right),
      heights_(job.context(), first_right, job.nodes()),
      mailbox_bytes_(share_with_mailboxes(job.context(), {&heights_.array(), &table.records, &table.arcs})),
      free_(job.context(), mailbox_bytes_),
      frontier_(job.context(), mailbox_bytes_),
      answers_(job.context(), heights_.in_memory() ? 0 : mailbox_bytes_),
      bids_(job.context(), mailbox_bytes_) {}

void Auction::run() {
  for (;;) {
    job_->begin_round("nodes");
    WorkMeter searching(job_->context(), table_->arcs.size());
    search(searching);
    if (free_.empty()) return;
    WorkMeter bidding(job_->context(), table_->arcs.size());
    while (!free_.empty() && bidding.work() < kBiddingASearch * searching.work()) {
      make_bids(bidding);
      award();
      bidding.end_round();
    }
    // Those that were about to bid again are free, and the next search finds any that still have a chance.
    free_.deliver([&](unsigned /*worker*/, Inbox<std::uint64_t>& inbox) {
      for (auto graph = table_->cursor(); !inbox.empty();) graph.edit_state(addressee(inbox.take())).mate = kNoNode;
    });
    job_->end_round({.active = searching.nodes() + bidding.nodes(), .messages = bidding.nodes()});
  }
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
        free_.post(worker, join_halves(node, 0));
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
      const ArcRange arcs = graph.range(node);
      visits.add(arcs.size());
      if (heights_.in_memory()) {
        Choice choice;
        graph.for_each(arcs, [&](Node right) { choice.offer(heights[right], with_lot(node, right, right)); });
        bid(worker, graph, node, choice);
      } else {
        graph.for_each(arcs, [&](Node right) { frontier_.post(worker, join_halves(right, node)); });
      }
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

// The bidder takes itself for the mate until it hears otherwise.
void Auction::bid(unsigned worker, MatchTable::Cursor& graph, Node node, const Choice& choice) {
  const Node right = graph.edit_state(node).mate = choice.best();
  if (right == kNoNode) return;
  // No path has as many matched edges as half the nodes.
  const Height price = choice.second() < job_->nodes() / 2 ? choice.second() + 1 : kCutOff;
  bids_.post(worker, {.low = with_lot(node, right, node), .high = join_halves(right, ~price)});
}

void Auction::award() {
  bids_.deliver([&](unsigned worker, Inbox<WideKey>& inbox) {
    auto graph = table_->cursor();
    auto heights = heights_.cursor();
    for (Node node = inbox.node(); node != kNoNode; node = inbox.node()) {
      const WideKey highest = inbox.take();
      heights.set(node, ~low_half(highest.high));
      const Node old = std::exchange(graph.edit_state(node).mate, low_half(highest.low));
      if (old != kNoNode) free_.post(worker, join_halves(old, 0));
      while (inbox.node() == node) free_.post(worker, join_halves(low_half(inbox.take().low), 0));
    }
  });
}

}  // namespace graphmill
