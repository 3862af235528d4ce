// Harmonic and closeness centrality, by HyperBall. In round d a node's ball is the set of nodes within d hops of it,
// which is the union of its neighbours' balls of the round before. What a ball gains in that round is at distance d.
// Only a ball that has grown is sent on.
#include <cmath>

#include "analyses/harmonic/counters.hpp"
#include "graphmill/error.hpp"
#include "graphmill/networks.hpp"
#include "passes/analysis.hpp"
#include "passes/long_run.hpp"

namespace graphmill {

auto fields_of(const ClosenessOptions& o) { return std::tie(o.direction, o.exact, o.registers, o.seed); }

namespace {

constexpr std::uint64_t kDefaultRegisters = 256;
constexpr std::uint64_t kMostRegisters = std::uint64_t{1} << 20;
// A round sends a cache line along each arc, which takes as long as so many scans of them.
constexpr double kBallRoundScans = 5;
// What a pass is taken to need until one has been made. A road network's needs thousands.
constexpr std::uint64_t kUsualBallRounds = 10;
// The balls of a large component share most of their error, so the mean over nodes is a single draw. It has a deviation
// of at most 1/sqrt(registers), and stays within this many of those nine times in ten.
constexpr double kStatedDeviations = 1.6;

enum class BallMeasure { harmonic, closeness };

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
  BallMeasure measure;

  Activity start(State& state, const Vertex& vertex) const {
    state.ball = counter.only(static_cast<std::uint32_t>(vertex.ordinal));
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
             state.sum + (measure == BallMeasure::harmonic ? gain / distance : gain * distance)};
    return Activity::active;
  }
};

// `counter_for(pass)` makes the counter of each pass.
template <class MakeCounter>
void grow_balls(Analysis& job, BallMeasure measure, Direction direction, std::uint64_t passes,
                const MakeCounter& counter_for, RowSink& rows) {
  using Program = HyperBall<decltype(counter_for(0))>;
  // The distances to a node travel with the arcs, and those from it against them.
  if (direction != Direction::both) direction = direction == Direction::in ? Direction::out : Direction::in;
  const Routes along = routes(job, direction);
  States<typename Program::State> balls(job);
  std::uint64_t pass = 0;
  Totals totals;
  bool may_warn = std::is_same_v<Program, HyperBall<ExactCounter>>;
  std::uint64_t pass_rounds = kUsualBallRounds;
  for (job.resume(balls, pass, totals); pass < passes; ++pass, pass_rounds = std::exchange(totals, {}).rounds) {
    const double scans = kBallRoundScans * static_cast<double>(pass_rounds);
    may_warn = may_warn && !warn_of_long_run(job, passes - pass, scans, "--registers");
    const Program program{counter_for(pass), measure};
    if (totals.rounds == 0) job.start(program, balls);
    run_rounds(job, program, along, balls, totals);
  }
  const auto others = static_cast<double>(job.nodes() - 1);
  job.write(balls, {measure == BallMeasure::harmonic ? "harmonic" : "closeness"}, rows, [&](const auto& ball) {
    if (measure == BallMeasure::harmonic || ball.sum == 0) return ball.sum;
    return ball.reached / ball.sum * (std::min(ball.reached, others) / others);
  });
}

Stats measure_balls(Analysis& job, BallMeasure measure, const ClosenessOptions& options, RowSink& rows) {
  if (options.exact && options.registers) throw UsageError("--registers is for an estimate, and not for --exact");
  const std::uint64_t registers = options.registers.value_or(kDefaultRegisters);
  if (registers == 0 || registers > kMostRegisters)
    throw UsageError(fmt::format("--registers must be from 1 to {}", kMostRegisters));
  const bool exact = options.exact || (!options.registers && job.nodes() <= kMostNodesExactByDefault);
  job.summarise("exact", std::uint64_t{exact ? 1U : 0U});
  if (exact) {
    const std::uint64_t passes = (job.nodes() - 1) / ExactCounter::kGroupNodes + 1;
    const auto counter_for = [](std::uint64_t pass) { return ExactCounter(pass); };
    grow_balls(job, measure, options.direction, passes, counter_for, rows);
  } else {
    const std::uint64_t passes = (registers - 1) / SketchCounter::kGroupRegisters + 1;
    const auto counter_for = [&](std::uint64_t pass) { return SketchCounter(pass, passes, job.nodes(), options.seed); };
    job.summarise("registers", passes * SketchCounter::kGroupRegisters);
    job.summarise("expected_error",
                  kStatedDeviations / std::sqrt(static_cast<double>(passes * SketchCounter::kGroupRegisters)));
    grow_balls(job, measure, options.direction, passes, counter_for, rows);
  }
  return job.finish();
}

}  // namespace

Stats harmonic(const Graph& graph, const ClosenessOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("harmonic", graph, options, settings);
  return measure_balls(job, BallMeasure::harmonic, options, rows);
}

Stats closeness(const Graph& graph, const ClosenessOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("closeness", graph, options, settings);
  return measure_balls(job, BallMeasure::closeness, options, rows);
}

}  // namespace graphmill
