// The group of each vertex of a level, and what that group has in common.
#pragma once

#include "graphmill/analysis.hpp"

namespace graphmill::communities {

// Weights are whole numbers, so that their sums are exact in any order.
using Weight = std::uint64_t;

struct Assignment {
  Node group;    // its community or, while those are refined, its part of one; named by the number of a vertex
  Node bound;    // while communities are refined, its own; a vertex joins only groups of the same bound
  Weight total;  // the degrees of the group's vertices
};
using Assignments = NodeColumn<Assignment>;

// For each of `groups`, the fold of value_of(assignment, vertex, others...) over its vertices, starting from 0.
template <class Value, class ValueOf, class Fold, class... Others>
NodeColumn<Value> fold_groups(Analysis& job, const Assignments& assignments, std::uint64_t groups,
                              const ValueOf& value_of, const Fold& fold, const NodeColumn<Others>&... others) {
  NodeColumn<Value> folded(job, groups);
  Shuffle<Value> values(folded, job.memory(1));
  assignments.for_each(
      [&](unsigned worker, const Assignment& assignment, Node vertex, const Others&... own) {
        values.send(worker, assignment.group, value_of(assignment, vertex, own...));
      },
      others...);
  values.scatter(folded, [&](Value& so_far, Value value) { so_far = fold(so_far, value); });
  return folded;
}

// Sets a field of each assignment to value_of(its group's state in `by_group`).
template <class Value, class State, class ValueOf = std::identity>
void set_by_group(Analysis& job, Assignments& assignments, Value Assignment::*field, const NodeColumn<State>& by_group,
                  const ValueOf& value_of = {}) {
  const std::size_t memory = job.memory(1);
  Shuffle<Value> values(assignments, memory / 3);
  const auto produce = [&](const auto& probe) {
    assignments.for_each(
        [&](unsigned worker, const Assignment& own, Node vertex) { probe(worker, own.group, vertex); });
  };
  join<Node>(by_group, memory / 3 * 2, produce, [&](unsigned worker, const State& state, Node /*group*/, Node vertex) {
    values.send(worker, vertex, std::invoke(value_of, state));
  });
  values.scatter(assignments, [&](Assignment& assignment, Value value) { assignment.*field = value; });
}

}  // namespace graphmill::communities
