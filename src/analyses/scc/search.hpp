// The vertex programs of one search for strong components, and what makes their first nodes active.
#pragma once

#include <algorithm>
#include <limits>

#include "analyses/scc/marks.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill::strong {

// Counts the nodes that have sent.
inline constexpr std::size_t kSenders = 0;

// A node that has lost all its arcs in, or all its arcs out, is on no cycle.
struct Trim {
  using State = Mark;
  using Message = std::uint32_t;  // arcs lost
  static constexpr Message kNothing = 0;
  static constexpr std::uint32_t kCountless = std::numeric_limits<std::uint32_t>::max();

  // `arcs` run against the messages.
  static void start(Analysis& job, NodeColumn<Mark>& marks, const Routes& arcs) {
    job.phase("degrees", "edges", arcs[0]->arcs());
    job.update_from_edges(arcs, {}, marks, [](Mark& mark, const Edges& edges) {
      if (mark.is_open()) mark.work = std::min<std::uint64_t>(edges.degree, kCountless);
    });
    marks.update([](Mark& mark) { return mark.is_open() ? close_if_bare(mark) : Activity::idle; });
  }

  static void map(const Mark& /*mark*/, const Edges& out, auto& emit, Round& round) {
    round.count(kSenders);
    emit(out, 1);
  }
  static Message combine(Message a, Message b) { return a + b; }
  static Activity reduce(Mark& mark, Message lost) {
    if (!mark.is_open() || mark.work == kCountless) return Activity::idle;
    mark.work -= lost;
    return close_if_bare(mark);
  }
  static double priority(const Mark& /*mark*/) { return 0; }

  static Activity close_if_bare(Mark& mark) {
    if (mark.work == 0) mark.component = kAlone;
    return active_if(mark.work == 0);
  }
};

// Each open node gets the greatest colour among the seeds that reach it, so a component has one colour throughout.
struct Paint {
  using State = Mark;
  using Message = Colour;
  static constexpr Colour kNothing = kNoColour;

  // Seeds one node, or every open one if that is kNoNode.
  static void start(NodeColumn<Mark>& marks, Node seed) {
    marks.update([&](Mark& mark, Node node) {
      const bool is_seed = mark.is_open() && (seed == kNoNode || seed == node);
      mark.work = is_seed ? colour_of(node) : kNoColour;
      return active_if(is_seed);
    });
  }

  static void map(const Mark& mark, const Edges& out, auto& emit, Round& round) {
    round.count(kSenders);
    emit(out, mark.work);
  }
  static Colour combine(Colour a, Colour b) { return std::max(a, b); }
  static Activity reduce(Mark& mark, Colour offered) {
    if (!mark.is_open() || offered <= mark.work) return Activity::idle;
    mark.work = offered;
    return Activity::active;
  }
  static double priority(const Mark& mark) { return -static_cast<double>(mark.work); }
};

// Runs against the arcs. A seed that kept its colour has as its component the nodes of that colour that reach it.
// Colours only rise along an arc, so a node's own is the least that it can receive. They are sent negated, which makes
// that the greatest and keeps kNoColour for no message.
struct Gather {
  using State = Mark;
  using Message = Colour;
  static constexpr Message kNothing = kNoColour;

  static void start(NodeColumn<Mark>& marks) {
    marks.update(
        [](Mark& mark, Node node) { return mark.work == colour_of(node) ? reduce(mark, -mark.work) : Activity::idle; });
  }

  static void map(const Mark& mark, const Edges& out, auto& emit) { emit(out, -mark.component); }
  static Message combine(Message a, Message b) { return std::max(a, b); }
  static Activity reduce(Mark& mark, Message received) {
    if (!mark.is_open() || received != -mark.work) return Activity::idle;
    mark.component = mark.work;
    return Activity::active;
  }
  static double priority(const Mark& /*mark*/) { return 0; }
};

}  // namespace graphmill::strong
