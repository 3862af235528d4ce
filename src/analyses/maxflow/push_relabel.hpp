// Synchronous push-relabel (heights.hpp). In a round, each node that got flow adds it to its excess, and pushes that
// along its open arcs to the lowest neighbours, rising as it must to stand above them.
//
// Neighbours do so at once, knowing only one another's old heights. That is safe because none rises by more than 2 in a
// round: an arc opens towards a node that pushed, and that node is then at most 1 above the old height of this end.
#pragma once

#include <span>

#include "engine/arc_table.hpp"
#include "engine/job.hpp"
#include "passes/heights.hpp"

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
  using Cursor = typename ResidualTable<Amount>::Cursor;

 public:
  PushRelabel(Job& job, ResidualTable<Amount>& table, Heights& heights, std::size_t mailbox_bytes)
      : job_(&job),
        table_(&table),
        heights_(&heights),
        pushes_(job.context(), mailbox_bytes),
        rises_(job.context(), mailbox_bytes),
        frontier_(job.context(), mailbox_bytes),
        answers_(job.context(), heights.in_memory() ? 0 : mailbox_bytes) {}

  void flood_from(std::span<const Node> sources) {
    for (auto graph = table_->cursor(); const Node source : sources) {
      for (ArcRange arcs = graph.range(source); arcs.size() != 0; ++arcs.begin) {
        const ResidualArc<Amount> arc = graph.arc(arcs.begin);
        if (arc.room != 0 && !std::ranges::binary_search(sources, arc.target))
          push(0, graph, source, arcs.begin, arc.room);
      }
    }
    receive([](auto&&...) {});
  }

  // Runs phases, each a round of the job, until a search reaches no excess.
  void drain_into(std::span<const Node> goals) {
    for (;;) {
      job_->begin_round("nodes");
      WorkMeter searching(job_->context(), table_->arcs.size());
      heights_->begin_search();
      for (const Node goal : goals) frontier_.post(0, join_halves(goal, 0));
      for (Height height = 0; !frontier_.empty(); ++height, searching.end_round()) climb(height, searching);
      if (pushes_.empty()) return;
      WorkMeter pushing(job_->context(), table_->arcs.size());
      for (; !pushes_.empty() && pushing.work() < kPushingASearch * searching.work(); pushing.end_round())
        pulse(pushing);
      receive([](auto&&...) {});
      job_->end_round({.active = searching.nodes() + pushing.nodes(), .messages = pushing.nodes()});
    }
  }

 private:
  static constexpr Height kMostRise = 2;
  // Pushing goes on for this many times the work of the search before it.
  static constexpr std::uint64_t kPushingASearch = 2;

  // One level of the search, which goes against the arcs that have room.
  void climb(Height height, WorkMeter& meter) {
    frontier_.deliver([&](unsigned worker, Inbox<std::uint64_t>& inbox) {
      auto graph = table_->cursor();
      auto heights = heights_->cursor();
      WorkMeter::Visits visits;
      while (!inbox.empty()) {
        const Node node = addressee(inbox.take());
        if (heights[node] != kCutOff) continue;
        heights.set(node, height);
        if (height != 0 && graph.state(node) != 0) wake(worker, node);
        const ArcRange arcs = graph.range(node);
        visits.add(arcs.size());
        graph.for_each(arcs, [&](const ResidualArc<Amount>& arc) {
          if (arc.room != arc.both && heights_->first_call(arc.target))
            frontier_.post(worker, join_halves(arc.target, 0));
        });
      }
      meter.add(visits);
    });
  }

  // Takes in the pushes, and calls then(worker, graph, heights, visits, node) for each node that got any or was woken.
  template <class Then>
  void receive(const Then& then, WorkMeter* meter = nullptr) {
    pushes_.deliver([&](unsigned worker, Inbox<WideKey>& inbox) {
      auto graph = table_->cursor();
      auto heights = heights_->cursor();
      WorkMeter::Visits visits;
      for (Node node = inbox.node(); node != kNoNode; node = inbox.node()) {
        for (ArcRange arcs = graph.range(node); inbox.node() == node;) {
          const auto [amount, ends] = inbox.take();
          if (amount == 0) continue;
          arcs.begin = find_arc(graph, arcs, low_half(ends));
          graph.edit_arc(arcs.begin).room += amount;
          graph.edit_state(node) += amount;
        }
        then(worker, graph, heights, visits, node);
      }
      if (meter != nullptr) meter->add(visits);
    });
  }

  void pulse(WorkMeter& meter) {
    const auto act = [&](unsigned worker, Cursor& graph, Heights::Cursor& heights, WorkMeter::Visits& visits,
                         Node node) {
      const Height height = heights[node];
      if (height == 0 || height == kCutOff) return;
      const ArcRange arcs = graph.range(node);
      visits.add(arcs.size());
      if (heights_->in_memory()) {
        discharge(worker, graph, heights, node, height);
        return;
      }
      // It asks for its own height too, so as to have it with the answers.
      frontier_.post(worker, join_halves(node, node));
      graph.for_each(arcs, [&](const ResidualArc<Amount>& arc) {
        if (arc.room != 0) frontier_.post(worker, join_halves(arc.target, node));
      });
    };
    receive(act, &meter);
    if (!heights_->in_memory()) discharge_by_mail();
    rises_.deliver([&](unsigned /*worker*/, Inbox<std::uint64_t>& inbox) {
      for (auto heights = heights_->cursor(); !inbox.empty();) {
        const std::uint64_t rise = inbox.take();
        heights.set(high_half(rise), low_half(rise));
      }
    });
  }

  // Both ways of discharging push to the neighbours in order of height, and then of id.
  void discharge(unsigned worker, Cursor& graph, Heights::Cursor& heights, Node node, Height height) {
    const ArcRange arcs = graph.range(node);
    for (Height level = height - 1; level < height + kMostRise;) {
      Height next = kCutOff;
      for (std::uint64_t place = arcs.begin; place < arcs.end; ++place) {
        const ResidualArc<Amount>& arc = graph.arc(place);
        if (arc.room == 0) continue;
        if (const Height other = heights[arc.target]; other > level) {
          next = std::min(next, other);
        } else if (push_excess(worker, graph, node, place)) {
          rise(worker, node, height, level + 1);
          return;
        }
      }
      level = next;
    }
    rise_blocked(worker, node, height);
  }

  void discharge_by_mail() {
    heights_->answer(frontier_, [&](unsigned worker, Node asker, Node neighbour, Height height) {
      // The asker's own comes first.
      answers_.post(worker,
                    {.low = join_halves(height, neighbour), .high = join_halves(asker, asker != neighbour ? 1 : 0)});
    });
    answers_.deliver([&](unsigned worker, Inbox<WideKey>& inbox) {
      auto graph = table_->cursor();
      for (Node node = inbox.node(); node != kNoNode; inbox.skip(node), node = inbox.node())
        discharge_to_answers(worker, graph, inbox, node);
    });
  }

  void discharge_to_answers(unsigned worker, Cursor& graph, Inbox<WideKey>& answers, Node node) {
    const Height height = high_half(answers.take().low);
    while (answers.node() == node) {
      const std::uint64_t answer = answers.take().low;
      if (high_half(answer) >= height + kMostRise) break;
      if (push_excess(worker, graph, node, find_arc(graph, graph.range(node), low_half(answer)))) {
        rise(worker, node, height, high_half(answer) + 1);
        return;
      }
    }
    rise_blocked(worker, node, height);
  }

  // Returns whether that was all of it.
  bool push_excess(unsigned worker, Cursor& graph, Node node, std::uint64_t place) {
    Excess<Amount>& excess = graph.edit_state(node);
    const auto amount = static_cast<Amount>(std::min<Excess<Amount>>(excess, graph.arc(place).room));
    push(worker, graph, node, place, amount);
    return (excess -= amount) == 0;
  }

  void push(unsigned worker, Cursor& graph, Node node, std::uint64_t place, Amount amount) {
    ResidualArc<Amount>& arc = graph.edit_arc(place);
    arc.room -= amount;
    pushes_.post(worker, {.low = amount, .high = join_halves(arc.target, node)});
  }
  void wake(unsigned worker, Node node) { pushes_.post(worker, {.low = 0, .high = join_halves(node, node)}); }

  void rise(unsigned worker, Node node, Height from, Height to) {
    if (to > from) rises_.post(worker, join_halves(node, to));
  }
  // No path is as long as the number of nodes.
  void rise_blocked(unsigned worker, Node node, Height height) {
    rise(worker, node, height, height + kMostRise < job_->nodes() ? height + kMostRise : kCutOff);
    wake(worker, node);
  }

  Job* job_;
  ResidualTable<Amount>* table_;
  Heights* heights_;
  Mailbox<WideKey> pushes_;          // (to, from), amount
  Mailbox<std::uint64_t> rises_;     // (node, height), held back until all have read the old ones
  Mailbox<std::uint64_t> frontier_;  // of a search, or the questions to the heights
  Mailbox<WideKey> answers_;
};

}  // namespace graphmill
