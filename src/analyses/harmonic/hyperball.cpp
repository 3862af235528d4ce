// HyperBall. In round d a node's ball is the set of nodes within d hops of it, which is the union of its neighbours'
// balls of the round before. What a ball gains in that round is at distance d. Only a ball that has grown is sent on.
#include <cmath>

#include "analyses/harmonic/counters.hpp"
#include "analyses/harmonic/measure.hpp"
#include "graphmill/sorter.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

// The balls of a large component share most of their error, so the mean over nodes is a single draw. It has a deviation
// of at most 1/sqrt(registers), and stays within this many of those nine times in ten.
constexpr double kStatedDeviations = 1.6;

template <class Counter>
struct HyperBall {
  struct State {
    typename Counter::Set ball;
    double size;     // of the ball
    double reached;  // other nodes, over all passes
    double sum;      // of their distances, or of the inverses
  };
  using Message = typename Counter::Set;
  static constexpr Message kNothing{};

  Counter counter;
  Measure measure;

  Activity begin_pass(State& state, std::uint64_t key) const {
    state.ball = counter.only(key);
    const bool in_group = state.ball != kNothing;
    state.size = in_group ? counter.size(state.ball) : 0;
    return active_if(in_group);
  }
  static void map(const State& state, const Edges& out, auto& emit) { emit(out, state.ball); }
  static Message combine(const Message& a, const Message& b) { return Counter::unite(a, b); }
  Activity reduce(State& state, const Message& arrived, Round& round) const {
    const Message ball = combine(state.ball, arrived);
    if (ball == state.ball) return Activity::idle;
    const double gain = std::max(counter.size(ball) - state.size, 0.0);
    const auto distance = static_cast<double>(round.number());
    state = {ball, state.size + gain, state.reached + gain,
             state.sum + (measure == Measure::harmonic ? gain / distance : gain * distance)};
    return Activity::active;
  }
};

// `counter_for(pass)` makes the counter of each pass, and `keys` are what it knows the nodes by.
template <class MakeCounter>
NodeColumn<double> grow_balls(Analysis& job, Measure measure, const Routes& along, std::uint64_t passes,
                              const NodeColumn<std::uint64_t>& keys, const MakeCounter& counter_for) {
  using Program = HyperBall<decltype(counter_for(0))>;
  using State = typename Program::State;
  NodeColumn<State> balls(job);
  std::uint64_t pass = 0;
  Totals totals;
  for (job.resume(balls, pass, totals); pass < passes; ++pass, totals = {}) {
    const Program program{counter_for(pass), measure};
    if (totals.rounds == 0)
      balls.update([&](State& state, std::uint64_t key) { return program.begin_pass(state, key); }, keys);
    job.run_rounds(program, along, balls, totals);
  }
  NodeColumn<double> values(job);
  values.update(
      [&](double& value, const State& ball) { value = centrality(measure, ball.reached, ball.sum, job.nodes()); },
      balls);
  return values;
}

void hash_ids(Analysis& job, std::uint64_t seed, NodeColumn<std::uint64_t>& hashes) {
  struct NodeHash {
    std::uint64_t node;
    std::uint64_t hash;
  };
  IdScan ids(job.context(), job.store());
  NodeEditor<std::uint64_t> editor(hashes);
  Sorter<NodeHash> sorted(job.context(), job.context().spare());
  while (const IdScan::Item* item = ids.next()) sorted.push({item->node, hash_of_id(item->id, seed)});
  for (sorted.sort(); !sorted.empty(); sorted.pop())
    editor[static_cast<Node>(sorted.front().node)] = sorted.front().hash;
  editor.finish();
}

}  // namespace

std::uint64_t hyperball_passes(std::uint64_t nodes, std::optional<std::uint64_t> registers) {
  return registers ? (*registers - 1) / SketchCounter::kGroupRegisters + 1
                   : (nodes - 1) / ExactCounter::kGroupNodes + 1;
}

NodeColumn<double> measure_by_hyperball(Analysis& job, Measure measure, const Routes& along,
                                        std::optional<std::uint64_t> registers, std::uint64_t seed) {
  const std::uint64_t passes = hyperball_passes(job.nodes(), registers);
  NodeColumn<std::uint64_t> keys(job);
  job.summarise("exact", std::uint64_t{registers ? 0U : 1U});
  if (!registers) {
    keys.update([](std::uint64_t& key, Vertex vertex) { key = static_cast<std::uint64_t>(vertex.ordinal); });
    return grow_balls(job, measure, along, passes, keys, [](std::uint64_t pass) { return ExactCounter(pass); });
  }
  const std::uint64_t used = passes * SketchCounter::kGroupRegisters;
  job.summarise("registers", used);
  job.summarise("expected_error", kStatedDeviations / std::sqrt(static_cast<double>(used)));
  hash_ids(job, seed, keys);
  return grow_balls(job, measure, along, passes, keys, [&](std::uint64_t pass) { return SketchCounter(pass, passes); });
}

}  // namespace graphmill
