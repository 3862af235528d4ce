// One column looked up by another: a join() whose results are shuffled back.
#pragma once

#include "graphmill/analysis.hpp"

namespace graphmill {

// For each node, what `table` holds at its key. It takes all spare memory.
template <class State>
NodeColumn<State> gather(Analysis& job, const NodeColumn<State>& table, const NodeColumn<Node>& keys) {
  NodeColumn<State> found = keys.size() == job.nodes() ? NodeColumn<State>(job) : NodeColumn<State>(job, keys.size());
  Shuffle<State> results(found, job.memory(0.4));
  join<Node>(
      table, job.memory(1),
      [&](auto& probe) { keys.for_each([&](unsigned worker, Node key, Node asker) { probe(worker, key, asker); }); },
      [&](unsigned worker, const State& state, Node /*key*/, Node node) { results.send(worker, node, state); });
  results.scatter(found, [](State& state, const State& result) { state = result; });
  return found;
}

}  // namespace graphmill
