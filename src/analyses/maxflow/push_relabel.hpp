// Synchronous push-relabel (heights.hpp). In a round, each node that got flow adds it to its excess, and pushes that
// along its open arcs to the lowest neighbours, rising as it must to stand above them.
//
// Neighbours do so at once, knowing only one another's old heights. That is safe because none rises by more than 2 in a
// round: an arc opens towards a node that pushed, and that node is then at most 1 above the old height of this end.
// The inner nodes of a ward (wards.hpp) take turns instead.
#pragma once

#include <span>

#include "engine/arc_table.hpp"
#include "engine/job.hpp"
#include "passes/heights.hpp"
#include "passes/wards.hpp"

namespace graphmill {

// One for each neighbour, whichever way the edges between the two go.
template <class Amount>
struct ResidualArc {
  Amount room;  // what more can go to the target
  Amount both;  // that, plus the room of the arc back
  Node target;
};

// It holds the sum of 2^32 amounts.
template <class Amount>
using Excess = std::conditional_t<sizeof(Amount) == 4, std::uint64_t, __uint128_t>;
template <class Amount>
using ResidualTable = ArcTable<ResidualArc<Amount>, Excess<Amount>>;

// The place of the arc to `target`, which must be in the range. It is quick if that is near the start.
template <class Cursor>
std::uint64_t find_arc(Cursor& graph, ArcRange range, Node target) {
  std::uint64_t step = 1;
  for (; step < range.size() && graph.arc(range.begin + step).target <= target; step *= 2) range.begin += step;
  while ((step /= 2) != 0) {
    if (step < range.size() && graph.arc(range.begin + step).target <= target) range.begin += step;
  }
  return range.begin;
}

template <class Amount>
class PushRelabel {
 public:
  PushRelabel(Job& job, ResidualTable<Amount>& table, Heights& heights, std::size_t mailbox_bytes)
      : job_(&job),
        table_(&table),
        heights_(&heights),
        queues_(job.context().budget(), heights.in_patches() ? job.context().threads() * kMailboxRun : 0),
        pushes_(job.context(), mailbox_bytes),
        rises_(job.context(), mailbox_bytes),
        frontier_(job.context(), mailbox_bytes),
        answers_(job.context(), heights.at_hand() ? 0 : mailbox_bytes) {}

  void flood_from(std::span<const Node> sources) {
    for (auto graph = table_->cursor(); const Node source : sources) {
      for (ArcRange arcs = graph.range(source); arcs.size() != 0; ++arcs.begin) {
        const ResidualArc<Amount> arc = graph.arc(arcs.begin);
        if (arc.room == 0 || std::ranges::binary_search(sources, arc.target)) continue;
        graph.edit_arc(arcs.begin).room = 0;
        pushes_.post(0, {.low = arc.room, .high = join_halves(arc.target, source)});
      }
    }
    receive([](auto&&...) {});
  }

  // Runs phases, each a round of the job, until a search reaches no excess.
  void drain_into(std::span<const Node> goals) {
    for (;;) {
      job_->begin_round("nodes");
      WorkMeter searching(job_->context(), table_->arcs.size(), heights_->in_patches());
      heights_->begin_search();
      for (const Node goal : goals) frontier_.post(0, join_halves(goal, 0));
      for (Height height = 0; !frontier_.empty(); ++height, searching.end_round()) climb(height, searching);
      if (pushes_.empty()) return;
      WorkMeter pushing(job_->context(), table_->arcs.size(), heights_->in_patches());
      for (; !pushes_.empty() && kPushingCost * pushing.work() < searching.work(); pushing.end_round()) pulse(pushing);
      receive([](auto&&...) {});
      job_->end_round({.active = searching.nodes() + pushing.nodes(), .messages = pushing.nodes()});
    }
  }

 private:
  // What one thread works with while it reads an inbox.
  struct Hand {
    Hand(PushRelabel& owner, unsigned thread) : worker(thread), graph(*owner.table_), heights(*owner.heights_) {}

    unsigned worker;
    typename ResidualTable<Amount>::Cursor graph;
    Heights::Cursor heights;
    WorkMeter::Visits visits;
    // Of the inner nodes that have been put in its queue, and taken out.
    std::uint64_t queued = 0;
    std::uint64_t served = 0;
  };
  // A node whose turn it is.
  struct Holder {
    Node node;
    Excess<Amount> excess;
  };

  static constexpr Height kMostRise = 2;
  // Pushing goes on until it has cost as much as the search before it. Its work counts this many times, since it also
  // writes the pages that it reads.
  static constexpr std::uint64_t kPushingCost = 2;

  // One level of the search, which goes against the arcs that have room.
  void climb(Height height, WorkMeter& meter) {
    frontier_.deliver([&](unsigned worker, Inbox<std::uint64_t>& inbox) {
      Hand hand(*this, worker);
      while (!inbox.empty()) {
        const Node node = addressee(inbox.take());
        if (hand.heights[node] != kCutOff) continue;
        hand.heights.set(node, height);
        if (height != 0 && hand.graph.state(node) != 0) wake(hand, node);
        const ArcRange arcs = hand.graph.range(node);
        hand.visits.add(arcs.size());
        hand.graph.for_each(arcs, [&](const ResidualArc<Amount>& arc) {
          if (arc.room != arc.both && heights_->first_call(arc.target))
            frontier_.post(worker, join_halves(arc.target, 0));
        });
      }
      meter.add(hand.visits);
    });
  }

  // Takes in the pushes, and calls then(hand, holder) for each node that got any or was woken.
  template <class Then>
  void receive(const Then& then, WorkMeter* meter = nullptr) {
    pushes_.deliver([&](unsigned worker, Inbox<WideKey>& inbox) {
      Hand hand(*this, worker);
      std::uint64_t steps = 0;
      for (Node node = inbox.node(); node != kNoNode; node = inbox.node()) {
        Holder holder{node, hand.graph.state(node)};
        for (ArcRange arcs = hand.graph.range(node); inbox.node() == node;) {
          const auto [amount, ends] = inbox.take();
          if (amount == 0) continue;
          arcs.begin = find_arc(hand.graph, arcs, low_half(ends));
          hand.graph.edit_arc(arcs.begin).room += amount;
          holder.excess += amount;
        }
        then(hand, holder);
        store(hand, holder);
        steps += kStepsInAWard;
        if (inbox.empty() || !same_ward(node, inbox.node())) serve_queue(hand, std::exchange(steps, 0));
      }
      if (meter != nullptr) meter->add(hand.visits);
    });
  }

  void pulse(WorkMeter& meter) {
    if (heights_->at_hand()) {
      receive([&](Hand& hand, Holder& holder) { discharge(hand, holder); }, &meter);
    } else {
      receive([&](Hand& hand, const Holder& holder) { ask_heights(hand, holder.node); }, &meter);
      discharge_by_mail();
    }
    rises_.deliver([&](unsigned /*worker*/, Inbox<std::uint64_t>& inbox) {
      for (auto heights = heights_->cursor(); !inbox.empty();) {
        const std::uint64_t rise = inbox.take();
        heights.set(high_half(rise), low_half(rise));
      }
    });
  }

  // Both ways of discharging push to the neighbours in order of height, and then of id.
  void discharge(Hand& hand, Holder& holder) {
    const Height height = hand.heights[holder.node];
    if (height == 0 || height == kCutOff) return;
    const ArcRange arcs = hand.graph.range(holder.node);
    hand.visits.add(arcs.size());
    for (Height level = height - 1; level < height + kMostRise;) {
      Height next = kCutOff;
      for (std::uint64_t place = arcs.begin; place < arcs.end; ++place) {
        const ResidualArc<Amount>& arc = hand.graph.arc(place);
        if (arc.room == 0) continue;
        if (const Height other = hand.heights[arc.target]; other > level) {
          next = std::min(next, other);
        } else if (push_excess(hand, holder, place)) {
          rise(hand, holder.node, height, level + 1);
          return;
        }
      }
      level = next;
    }
    rise_blocked(hand, holder.node, height);
  }

  // It asks for its own height too, so as to have it with the answers.
  void ask_heights(Hand& hand, Node node) {
    if (const Height height = hand.heights[node]; height == 0 || height == kCutOff) return;
    const ArcRange arcs = hand.graph.range(node);
    hand.visits.add(arcs.size());
    frontier_.post(hand.worker, join_halves(node, node));
    hand.graph.for_each(arcs, [&](const ResidualArc<Amount>& arc) {
      if (arc.room != 0) frontier_.post(hand.worker, join_halves(arc.target, node));
    });
  }

  void discharge_by_mail() {
    heights_->answer(frontier_, [&](unsigned worker, Node asker, Node neighbour, Height height) {
      // The asker's own comes first.
      answers_.post(worker,
                    {.low = join_halves(height, neighbour), .high = join_halves(asker, asker != neighbour ? 1 : 0)});
    });
    answers_.deliver([&](unsigned worker, Inbox<WideKey>& inbox) {
      Hand hand(*this, worker);
      for (Node node = inbox.node(); node != kNoNode; inbox.skip(node), node = inbox.node()) {
        Holder holder{node, hand.graph.state(node)};
        discharge_to_answers(hand, holder, inbox);
        store(hand, holder);
      }
    });
  }

  void discharge_to_answers(Hand& hand, Holder& holder, Inbox<WideKey>& answers) {
    const Height height = high_half(answers.take().low);
    while (answers.node() == holder.node) {
      const std::uint64_t answer = answers.take().low;
      if (high_half(answer) >= height + kMostRise) break;
      if (push_excess(hand, holder, find_arc(hand.graph, hand.graph.range(holder.node), low_half(answer)))) {
        rise(hand, holder.node, height, high_half(answer) + 1);
        return;
      }
    }
    rise_blocked(hand, holder.node, height);
  }

  // Returns whether that was all of it.
  bool push_excess(Hand& hand, Holder& holder, std::uint64_t place) {
    ResidualArc<Amount>& arc = hand.graph.edit_arc(place);
    const auto amount = static_cast<Amount>(std::min<Excess<Amount>>(holder.excess, arc.room));
    const Node target = arc.target;
    arc.room -= amount;
    if (same_ward(holder.node, target) && acts_at_once(hand, target)) {
      hand.graph.edit_arc(find_arc(hand.graph, hand.graph.range(target), holder.node)).room += amount;
      Excess<Amount>& excess = hand.graph.edit_state(target);
      excess += amount;
      // One that had an excess is waiting for its turn already, or keeps it.
      if (excess == amount) enqueue(hand, target);
    } else {
      pushes_.post(hand.worker, {.low = amount, .high = join_halves(target, holder.node)});
    }
    return (holder.excess -= amount) == 0;
  }

  // Most nodes pass on all that they get, and their page need not be written.
  static void store(Hand& hand, const Holder& holder) {
    if (hand.graph.state(holder.node) != holder.excess) hand.graph.edit_state(holder.node) = holder.excess;
  }

  bool acts_at_once(Hand& hand, Node node) {
    return heights_->in_patches() && is_inner(hand.graph, node, &ResidualArc<Amount>::target);
  }
  Node& in_queue(const Hand& hand, std::uint64_t count) {
    return queues_[hand.worker * kMailboxRun + count % kMailboxRun];
  }
  void enqueue(Hand& hand, Node node) { in_queue(hand, hand.queued++) = node; }
  void serve_queue(Hand& hand, std::uint64_t steps) {
    for (; hand.served != hand.queued && steps != 0; --steps) {
      const Node node = in_queue(hand, hand.served++);
      Holder holder{node, hand.graph.state(node)};
      discharge(hand, holder);
      store(hand, holder);
    }
    while (hand.served != hand.queued) wake(hand, in_queue(hand, hand.served++));
  }

  void wake(Hand& hand, Node node) { pushes_.post(hand.worker, {.low = 0, .high = join_halves(node, node)}); }

  void rise(Hand& hand, Node node, Height from, Height to) {
    if (to <= from) return;
    if (acts_at_once(hand, node)) {
      hand.heights.set(node, to);
    } else {
      rises_.post(hand.worker, join_halves(node, to));
    }
  }
  // No path is as long as the number of nodes.
  void rise_blocked(Hand& hand, Node node, Height height) {
    rise(hand, node, height, height + kMostRise < job_->nodes() ? height + kMostRise : kCutOff);
    if (acts_at_once(hand, node)) {
      enqueue(hand, node);
    } else {
      wake(hand, node);
    }
  }

  Job* job_;
  ResidualTable<Amount>* table_;
  Heights* heights_;
  Buffer<Node> queues_;              // a ring for each thread, of the inner nodes of its ward that have an excess
  Mailbox<WideKey> pushes_;          // (to, from), amount
  Mailbox<std::uint64_t> rises_;     // (node, height), held back until all have read the old ones
  Mailbox<std::uint64_t> frontier_;  // of a search, or the questions to the heights
  Mailbox<WideKey> answers_;
};

}  // namespace graphmill
