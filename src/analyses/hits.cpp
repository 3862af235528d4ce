// Kleinberg's hubs and authorities, by power iteration. All scores start at 1/n, and an iteration is two rounds:
//
//   authority = the sum of the hub scores that point to the node
//   hub       = the sum of the authorities that it points to
//
// Each is then scaled to add up to 1. Scores travel as whole multiples of 2^-62, so that sums are exact in any order.
#include <cmath>
#include <utility>

#include "graphmill/analysis.hpp"
#include "graphmill/edge_lists.hpp"
#include "graphmill/error.hpp"
#include "graphmill/learning.hpp"

namespace graphmill {
namespace {

struct HubAndAuthority {
  double hub;
  double authority;
};

// What a node receives is at most 1, and fits in a word, unless edges repeat. Then Sum is Fixed.
template <class Sum>
struct Kleinberg {
  using State = HubAndAuthority;
  using Message = Sum;
  static constexpr Sum kNothing{};
  static constexpr bool kEveryNode = true;
  static constexpr bool kIgnoresOrdinals = true;
  static constexpr double kUnit = 0x1p-62;
  enum Counter : std::size_t { kSent, kChange };

  const HitsOptions* options;

  static std::uint64_t units_of(double score) { return static_cast<std::int64_t>(score / kUnit); }
  static bool sends_hubs(std::uint64_t round) { return round % 2 == 1; }

  static Activity start(State& node, const Vertex& /*vertex*/, Round& round) {
    node.hub = node.authority = 1 / static_cast<double>(round.nodes());
    return Activity::active;
  }
  static Direction direction(std::uint64_t round) { return sends_hubs(round) ? Direction::out : Direction::in; }

  static void map(const State& node, const Edges& edges, auto& emit, Round& round) {
    const std::uint64_t units = units_of(sends_hubs(round.number()) ? node.hub : node.authority);
    const auto all = __extension__ static_cast<unsigned __int128>(units) * edges.size();
    round.add(kSent, Fixed::of_parts(all >> 64U, static_cast<std::uint64_t>(all)));
    if constexpr (std::is_same_v<Sum, Fixed>) {
      emit(edges, Fixed::of_parts(0, units));
    } else {
      emit(edges, units);
    }
  }
  static Sum combine(Sum a, Sum b) { return a + b; }

  static Activity reduce(State& node, Sum received, Round& round) {
    const bool is_authority = sends_hubs(round.number());
    // An iteration's change is that of both its rounds.
    if (!is_authority && round.node() == 0) round.add(kChange, round.previous(kChange));
    const double sent = round.mapped(kSent).real();
    if (sent == 0) return Activity::active;
    double& score = is_authority ? node.authority : node.hub;
    const double old = std::exchange(score, real_of(received) / sent);
    round.add(kChange, Fixed::of_parts(0, units_of(std::abs(score - old))));
    return Activity::active;
  }
  static double real_of(Fixed sum) { return sum.real(); }
  static double real_of(std::uint64_t sum) { return static_cast<double>(static_cast<std::int64_t>(sum)) * 0x1p-64; }

  static double change(const Totals& totals) { return totals.counters[kChange].real() * 0x1p64 * kUnit; }
  [[nodiscard]] bool done(const Totals& totals) const {
    return !options->iterations && totals.rounds > 0 && !sends_hubs(totals.rounds) &&
           change(totals) < options->tolerance;
  }
};

template <class Sum>
Stats score_hubs(Analysis& job, const Routes& both_ways, const HitsOptions& options, RowSink& rows) {
  const Kleinberg<Sum> program{&options};
  const std::uint64_t rounds = 2 * std::min(options.iterations.value_or(options.max_iterations), kNoRoundLimit / 2);
  if (options.iterations) job.expect_rounds(rounds);
  NodeColumn<HubAndAuthority> scores(job);
  const Totals totals = job.run(program, both_ways, scores, rounds);
  if (!options.iterations && !program.done(totals)) job.note_not_converged();
  job.summarise("iterations", totals.rounds / 2);
  job.summarise("change", program.change(totals));
  job.write(scores, {"hub", "authority"}, rows, [](HubAndAuthority node) {
    return std::array{node.hub, node.authority};
  });
  return job.finish();
}

}  // namespace

auto fields_of(const HitsOptions& o) { return std::tie(o.iterations, o.tolerance, o.max_iterations); }

Stats hits(const Graph& graph, const HitsOptions& options, RowSink& rows, const Settings& settings) {
  if (!(options.tolerance >= 0)) throw UsageError("--tolerance must be 0 or more");
  Analysis job("hits", graph, options, settings);
  const Routes both_ways = job.routes(Direction::both);
  const bool repeats = EdgeLists(both_ways.front()).has_repeats();
  return (repeats ? score_hubs<Fixed> : score_hubs<std::uint64_t>)(job, both_ways, options, rows);
}

}  // namespace graphmill
