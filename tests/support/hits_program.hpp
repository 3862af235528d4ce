// HITS as a user would write it: a program that changes direction between rounds, and reads its counters.
#pragma once

#include <graphmill/graphmill.hpp>

namespace gm = graphmill;

// Odd rounds send hub scores along the edges, and even rounds send authority scores back.
struct Hits {
  struct State {
    double hub;
    double authority;
  };
  using Message = gm::Fixed;
  static constexpr Message kNothing{};
  static constexpr bool kEveryNode = true;
  static constexpr std::array<std::string_view, 2> kColumns{"hub", "authority"};
  static constexpr std::size_t kSent = 0;
  static constexpr std::uint64_t kIterations = 30;

  static gm::Activity start(State& state, const gm::Vertex& /*vertex*/) {
    state.hub = 1;
    return gm::Activity::active;
  }
  static gm::Direction direction(std::uint64_t round) {
    return round % 2 == 1 ? gm::Direction::out : gm::Direction::in;
  }
  static void map(const State& state, const gm::Edges& edges, auto& emit, gm::Round& round) {
    const double score = round.number() % 2 == 1 ? state.hub : state.authority;
    emit(edges, gm::Fixed(score));
    round.add(kSent, score * static_cast<double>(edges.size()));
  }
  static Message combine(Message a, Message b) { return a + b; }
  static gm::Activity reduce(State& state, Message received, gm::Round& round) {
    const double score = received == kNothing ? 0 : received.real() / round.mapped(kSent).real();
    (round.number() % 2 == 1 ? state.authority : state.hub) = score;
    return gm::Activity::active;
  }
  static bool done(const gm::Totals& totals) { return totals.rounds == 2 * kIterations; }
  static std::array<gm::Cell, 2> row(const State& state) { return {state.hub, state.authority}; }
};
