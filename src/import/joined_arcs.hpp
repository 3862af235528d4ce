// The kept arcs of a stored graph, joined with a column at both ends.
#pragma once

#include <optional>

#include "graphmill/shuffle.hpp"
#include "import/kept_arcs.hpp"
#include "io/memory_plan.hpp"

namespace graphmill {

// What join_arcs() takes besides its `memory`.
inline std::size_t joining_bytes(const Context& context, const Adjacency& view, Wanted wanted) {
  return KeptArcs::bytes(context, view, wanted) + context.threads() * kCursorBytes / 2;
}

// make(source, its state, block, arc) gives an arc's record, or nothing to leave the arc out. All threads then call
// take(worker, target's state, target, record). It reports progress in arcs.
template <class State, class Make, class Take>
void join_arcs(Context& context, const Adjacency& view, const ArcFilter& filter, Wanted wanted,
               const NodeColumn<State>& column, std::size_t memory, const Make& make, const Take& take) {
  using Record = typename std::invoke_result_t<Make, Node, State, ArcBlock, std::uint32_t>::value_type;
  const auto scan = [&](const auto& probe) {
    KeptArcs arcs(context, view, filter, wanted);
    std::vector<NodeReader<State>> readers;
    while (readers.size() < context.threads()) readers.emplace_back(column);
    arcs.for_each([&](unsigned worker, const KeptArcs::Block& block) {
      for (std::uint32_t i = 0; i < block.arcs.nodes; ++i) {
        const Node source = block.arcs.first_node + i;
        const State state = readers[worker][source];
        for (std::uint32_t arc = block.arcs.starts[i], end = block.arcs.starts[i + 1]; arc < end; ++arc) {
          if (block.sources[arc] == kNoNode) continue;
          if (const auto record = make(source, state, block.arcs, arc)) probe(worker, block.arcs.targets[arc], *record);
        }
      }
    });
  };
  join<Record>(column, memory, scan, take);
}

// The same for a column of any state, where all threads call take(worker, source's state, target's state, weight,
// time).
template <class State, class Take>
void for_each_arc_with(Context& context, const Adjacency& view, const ArcFilter& filter,
                       const NodeColumn<State>& column, std::size_t memory, const Take& take) {
  struct [[gnu::packed]] WithReals {
    State source;
    double weight;
    double time;
  };
  if (view.has(kWeights) || view.has(kTimes)) {
    return join_arcs(
        context, view, filter, kAllColumns, column, memory,
        [](Node, State source, const ArcBlock& block, std::uint32_t arc) {
          return std::optional(WithReals{source, block.weight(arc), block.time(arc)});
        },
        [&](unsigned worker, State target, Node, WithReals arc) {
          take(worker, State(arc.source), target, double{arc.weight}, double{arc.time});
        });
  }
  join_arcs(
      context, view, filter, {}, column, memory,
      [](Node, State source, const ArcBlock&, std::uint32_t) { return std::optional(source); },
      [&](unsigned worker, State target, Node, State source) { take(worker, source, target, 1.0, 0.0); });
}

// `numbers` has each node's new number, or kNoNode to leave out its arcs.
template <class Take>
void renumber_arcs(Context& context, const Adjacency& view, const ArcFilter& filter, const NodeColumn<Node>& numbers,
                   std::size_t memory, const Take& take) {
  for_each_arc_with(context, view, filter, numbers, memory,
                    [&](unsigned worker, Node source, Node target, double weight, double time) {
                      if (source != kNoNode && target != kNoNode) take(worker, source, target, weight, time);
                    });
}

}  // namespace graphmill
