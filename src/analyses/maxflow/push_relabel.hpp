// Synchronous push-relabel (heights.hpp). In a round, each node that got flow adds it to its excess, and pushes that
// along its open arcs to the lowest neighbours, relabelling itself as it must to stand above them.
//
// Neighbours do so at once, knowing only one another's old heights. That is safe because none gains more than 2 in a
// round: an arc opens towards a node that pushed, and that node is then at most 1 above the old height of this end.
// The inner nodes of a region (regions.hpp) take turns instead.
//
// Excesses that move at once never meet, so on a long path each would make the whole way alone. So a wave follows each
// search: the highest nodes push, then the next level with what they sent, and so on down.
#pragma once

#include "analyses/push_relabel/heights.hpp"
#include "analyses/push_relabel/regions.hpp"
#include "engine/job.hpp"

namespace graphmill {

// One for each neighbour, whichever way the edges between the two go.
template <class Amount>
struct ResidualArc {
  Amount residual;  // what more can go to the target
  Amount both;      // that, plus the residual capacity of the arc back
  Node target;
};

// It holds the sum of 2^32 amounts.
template <class Amount>
using Excess = std::conditional_t<sizeof(Amount) == 4, std::uint64_t, __uint128_t>;
template <class Amount>
using ResidualTable = ArcTable<ResidualArc<Amount>, Excess<Amount>>;

// The position of the arc to `target`, which must be in the range. It is quick if that is near the start.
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
  PushRelabel(Job& job, ResidualTable<Amount>& table, Heights& heights)
      : job_(&job),
        table_(&table),
        heights_(&heights),
        queues_(job.context().budget(), heights.localised() ? job.context().threads() * kRegionNodes : 0),
        holders_(job.context(), job.nodes()),
        pushes_(job.context(), heights.shuffle_bytes()),
        relabels_(job.context(), heights.shuffle_bytes()),
        frontier_(job.context(), heights.shuffle_bytes()),
        neighbours_(job.context(), heights.semi_external() ? 0 : heights.shuffle_bytes()) {}

  void saturate_from(std::span<const Node> sources) {
    for (auto graph = table_->cursor(); const Node source : sources) {
      for (ArcRange arcs = graph.range(source); arcs.size() != 0; ++arcs.begin) {
        const ResidualArc<Amount> arc = graph.arc(arcs.begin);
        if (arc.residual == 0 || std::ranges::binary_search(sources, arc.target)) continue;
        graph.edit_arc(arcs.begin).residual = 0;
        pushes_.send(0, {arc.target, source, std::bit_cast<AmountWords>(arc.residual)});
      }
    }
    receive([](auto&&...) {});
  }

  // Runs phases, each a round of the job, until a search reaches no excess.
  void drain_into(std::span<const Node> goals) {
    for (;;) {
      job_->begin_round("nodes");
      WorkMeter searching(job_->context(), table_->arcs.size(), heights_->localised());
      global_relabel(goals, searching);
      if (holder_count_ == 0) return;
      WorkMeter waving(job_->context(), table_->arcs.size(), heights_->localised());
      push_in_wave(waving);
      WorkMeter pushing(job_->context(), table_->arcs.size(), heights_->localised());
      while (!pushes_.empty() && kPushingCost * pushing.work() < searching.work()) {
        push_round(pushing);
        deliver_relabels([](WorkerState& own, Label label) { own.heights.set(label.to, label.height); });
      }
      receive([](auto&&...) {});
      const std::uint64_t discharges = waving.nodes() + pushing.nodes();
      job_->end_round({.active = searching.nodes() + discharges, .messages = discharges});
    }
  }

 private:
  using AmountWords = std::array<std::uint32_t, sizeof(Amount) / 4>;  // a sorted number has at most 64 bits
  struct Push {
    Node to;
    Node from;
    AmountWords amount;  // 0 only wakes the node
  };
  struct Label {
    Node to;
    Height height;
  };
  struct NeighbourHeight {
    Node to;
    bool is_other;  // its own height comes first
    Height height;
    Node neighbour;
  };
  // What one thread works with while it reads an inbox.
  struct WorkerState {
    WorkerState(PushRelabel& owner, unsigned thread) : worker(thread), graph(*owner.table_), heights(*owner.heights_) {}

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

  static constexpr Height kMostGain = 2;
  // Pushing goes on until it has cost as much as the search before it. Its work counts this many times, since it also
  // writes the pages that it reads.
  static constexpr std::uint64_t kPushingCost = 2;

  // A search against the arcs that have residual capacity. Lists the nodes with an excess.
  void global_relabel(std::span<const Node> goals, WorkMeter& meter) {
    heights_->begin_search();
    for (const Node goal : goals) frontier_.send(0, {goal, 0});
    for (Height height = 0; !frontier_.empty(); ++height, meter.end_round()) {
      frontier_.deliver([&](unsigned worker, Inbox<HeightProbe>& inbox) {
        auto graph = table_->cursor();
        auto holders = holders_.cursor();
        heights_->label(inbox, height, graph, meter, [&](Node node, ArcRange arcs) {
          if (height != 0 && graph.state(node) != 0) holders.edit(holder_count_++) = {node, height};
          graph.for_each(arcs, [&](const ResidualArc<Amount>& arc) {
            if (arc.residual != arc.both && heights_->first_call(arc.target)) frontier_.send(worker, {arc.target, 0});
          });
        });
      });
    }
  }

  // No height changes during the wave, and a node that is blocked waits for its end.
  void push_in_wave(WorkMeter& meter) {
    in_wave_ = true;
    auto holders = holders_.cursor();
    std::uint64_t left = holder_count_.exchange(0);
    for (Height level = 0; left != 0 || !pushes_.empty(); --level) {
      if (pushes_.empty()) level = holders[left - 1].height;
      for (; left != 0 && holders[left - 1].height == level; --left) wake(0, holders[left - 1].to);
      push_round(meter);
    }
    in_wave_ = false;
    deliver_relabels([&](WorkerState& own, Label blocked) { wake(own.worker, blocked.to); });
  }

  template <class Take>
  void deliver_relabels(const Take& take) {
    relabels_.deliver([&](unsigned worker, Inbox<Label>& inbox) {
      for (WorkerState own(*this, worker); !inbox.empty();) take(own, inbox.take());
    });
  }

  // Takes in the pushes, and calls then(own, holder) for each node that got any or was woken.
  template <class Then>
  void receive(const Then& then, WorkMeter* meter = nullptr) {
    pushes_.deliver([&](unsigned worker, Inbox<Push>& inbox) {
      WorkerState own(*this, worker);
      std::uint64_t steps = 0;
      for (Node node = inbox.node(); node != kNoNode; node = inbox.node()) {
        Holder holder{node, own.graph.state(node)};
        for (ArcRange arcs = own.graph.range(node); inbox.node() == node;) {
          const Push push = inbox.take();
          const auto amount = std::bit_cast<Amount>(push.amount);
          if (amount == 0) continue;
          arcs.begin = find_arc(own.graph, arcs, push.from);
          own.graph.edit_arc(arcs.begin).residual += amount;
          holder.excess += amount;
        }
        then(own, holder);
        store(own, holder);
        steps += kStepsInARegion;
        if (inbox.empty() || !same_region(node, inbox.node())) serve_queue(own, std::exchange(steps, 0));
      }
      if (meter != nullptr) meter->add(own.visits);
    });
  }

  void push_round(WorkMeter& meter) {
    if (heights_->semi_external()) {
      receive([&](WorkerState& own, Holder& holder) { discharge(own, holder); }, &meter);
    } else {
      receive([&](WorkerState& own, const Holder& holder) { probe_neighbours(own, holder.node); }, &meter);
      discharge_externally();
    }
    meter.end_round();
  }

  // A node may push to the neighbours below this.
  [[nodiscard]] Height reach_from(Height height) const { return in_wave_ ? height : height + kMostGain; }

  // Both ways of discharging push to the neighbours in order of height, and then of position.
  void discharge(WorkerState& own, Holder& holder) {
    const Height height = own.heights[holder.node];
    if (height == 0 || height == kCutOff) return;
    const ArcRange arcs = own.graph.range(holder.node);
    own.visits.add(arcs.size());
    for (Height level = height - 1; level < reach_from(height);) {
      Height next = kCutOff;
      for (std::uint64_t at = arcs.begin; at < arcs.end; ++at) {
        const ResidualArc<Amount>& arc = own.graph.arc(at);
        if (arc.residual == 0) continue;
        if (const Height other = own.heights[arc.target]; other > level) {
          next = std::min(next, other);
        } else if (push_excess(own, holder, at)) {
          return relabel(own, holder.node, height, level + 1);
        }
      }
      level = next;
    }
    relabel_blocked(own, holder.node, height);
  }

  // It probes its own height too, so as to have it with the others.
  void probe_neighbours(WorkerState& own, Node node) {
    if (const Height height = own.heights[node]; height == 0 || height == kCutOff) return;
    const ArcRange arcs = own.graph.range(node);
    own.visits.add(arcs.size());
    frontier_.send(own.worker, {node, node});
    own.graph.for_each(arcs, [&](const ResidualArc<Amount>& arc) {
      if (arc.residual != 0) frontier_.send(own.worker, {arc.target, node});
    });
  }

  void discharge_externally() {
    heights_->join(frontier_, [&](unsigned worker, HeightProbe probe, Height height) {
      neighbours_.send(worker, {probe.from, probe.from != probe.to, height, probe.to});
    });
    neighbours_.deliver([&](unsigned worker, Inbox<NeighbourHeight>& inbox) {
      WorkerState own(*this, worker);
      for (Node node = inbox.node(); node != kNoNode; inbox.skip(node), node = inbox.node()) {
        Holder holder{node, own.graph.state(node)};
        discharge_to(inbox, own, holder);
        store(own, holder);
      }
    });
  }

  void discharge_to(Inbox<NeighbourHeight>& neighbours, WorkerState& own, Holder& holder) {
    const Height height = neighbours.take().height;
    while (neighbours.node() == holder.node) {
      const NeighbourHeight lowest = neighbours.take();
      if (lowest.height >= reach_from(height)) break;
      if (push_excess(own, holder, find_arc(own.graph, own.graph.range(holder.node), lowest.neighbour)))
        return relabel(own, holder.node, height, lowest.height + 1);
    }
    relabel_blocked(own, holder.node, height);
  }

  // Returns whether that was all of it.
  bool push_excess(WorkerState& own, Holder& holder, std::uint64_t at) {
    ResidualArc<Amount>& arc = own.graph.edit_arc(at);
    const auto amount = static_cast<Amount>(std::min<Excess<Amount>>(holder.excess, arc.residual));
    const Node target = arc.target;
    arc.residual -= amount;
    if (same_region(holder.node, target) && acts_at_once(own, target)) {
      own.graph.edit_arc(find_arc(own.graph, own.graph.range(target), holder.node)).residual += amount;
      Excess<Amount>& excess = own.graph.edit_state(target);
      excess += amount;
      // One that had an excess is waiting for its turn already, or keeps it.
      if (excess == amount) enqueue(own, target);
    } else {
      pushes_.send(own.worker, {target, holder.node, std::bit_cast<AmountWords>(amount)});
    }
    return (holder.excess -= amount) == 0;
  }

  // Most nodes pass on all that they get, and their page need not be written.
  static void store(WorkerState& own, const Holder& holder) {
    if (own.graph.state(holder.node) != holder.excess) own.graph.edit_state(holder.node) = holder.excess;
  }

  bool acts_at_once(WorkerState& own, Node node) {
    return heights_->localised() && !in_wave_ && is_inner(own.graph, node, &ResidualArc<Amount>::target);
  }
  Node& in_queue(const WorkerState& own, std::uint64_t count) {
    return queues_[own.worker * kRegionNodes + count % kRegionNodes];
  }
  void enqueue(WorkerState& own, Node node) { in_queue(own, own.queued++) = node; }
  void serve_queue(WorkerState& own, std::uint64_t steps) {
    for (; own.served != own.queued && steps != 0; --steps) {
      const Node node = in_queue(own, own.served++);
      Holder holder{node, own.graph.state(node)};
      discharge(own, holder);
      store(own, holder);
    }
    while (own.served != own.queued) wake(own.worker, in_queue(own, own.served++));
  }

  void wake(unsigned worker, Node node) { pushes_.send(worker, {node, node, {}}); }

  void relabel(WorkerState& own, Node node, Height from, Height to) {
    if (to <= from) return;
    if (acts_at_once(own, node)) {
      own.heights.set(node, to);
    } else {
      relabels_.send(own.worker, {node, to});
    }
  }
  // No path is as long as the number of nodes.
  void relabel_blocked(WorkerState& own, Node node, Height height) {
    relabel(own, node, height, height + kMostGain < job_->nodes() ? height + kMostGain : kCutOff);
    if (acts_at_once(own, node)) {
      enqueue(own, node);
    } else if (!in_wave_) {
      wake(own.worker, node);
    }
  }

  Job* job_;
  ResidualTable<Amount>* table_;
  Heights* heights_;
  Buffer<Node> queues_;        // a ring for each thread, of the inner nodes of its region that have an excess
  PagedArray<Label> holders_;  // of an excess, as the search found them
  std::atomic<std::uint64_t> holder_count_ = 0;
  bool in_wave_ = false;
  SparseShuffle<Push> pushes_;
  SparseShuffle<Label> relabels_;        // held back until all have read the old heights
  SparseShuffle<HeightProbe> frontier_;  // of a search, or the probes of the heights
  SparseShuffle<NeighbourHeight> neighbours_;
};

}  // namespace graphmill
