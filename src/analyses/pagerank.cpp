// PageRank by power iteration. Every node starts at 1/n, or at an earlier rank, and each round sets
//
//   rank = d * (the shares that come in) + jump * ((1 - d) + d * (the rank of all dangling nodes))
//
// where jump is 1/n; or, with seeds, a seed's share of the jumps and 0 elsewhere. A node shares its rank equally among
// its edges, or by their weights. A run to a tolerance extrapolates between some of its rounds.

#include <cstdlib>

#include "analyses/pagerank/extrapolation.hpp"
#include "analyses/pagerank/mass.hpp"
#include "analyses/pagerank/start.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/error.hpp"

namespace graphmill {
namespace ranking {
namespace {

// With seeds, each node has its own share of the jumps.
template <bool Weighted, bool Seeded>
struct PageRank {
  using State = std::conditional_t<Weighted || Seeded, WeightRanked, Ranked>;
  using Message = Mass;
  static constexpr Mass kNothing = 0;
  static constexpr bool kEveryNode = true;
  static constexpr bool kWeights = Weighted;
  static constexpr bool kIgnoresOrdinals = true;
  enum Counter : std::size_t { kDangling, kChange };

  const PageRankOptions* options;
  Mass damping;
  Divisor nodes;

  Activity start(State& node, const Vertex& /*vertex*/) const {
    node.rank = kWholeMass / nodes;
    return Activity::active;
  }

  void map(const State& node, const Edges& out, auto& emit, Round& round) const {
    if constexpr (Weighted) {
      if (node.out_weight == 0) return round.count(kDangling, out.first ? node.rank : 0);
      const auto rank = static_cast<double>(node.rank);
      for (std::size_t i = 0; i < out.size(); ++i) {
        emit(out.targets[i], static_cast<std::int64_t>(rank * node.share_of(out.weight(i))));
      }
    } else {
      round.count(kDangling, node.rank * Mass{out.degree == 0});  // no branch, which dead ends would mislead
      emit(out, equal_part(node.rank, out.degree));
    }
  }

  static Mass combine(Mass a, Mass b) { return a + b; }

  Activity reduce(State& node, Mass shares, Round& round) const {
    const Mass dangling = options->dangling == Dangling::spread ? round.mapped(kDangling).whole() : 0;
    const Mass jumps = kWholeMass - damping + product(damping, dangling);
    Mass rank = product(damping, shares);
    if constexpr (Seeded) {
      rank += product(jumps, node.jump_share);
    } else {
      rank += jumps / nodes;
    }
    round.count(kChange, static_cast<Mass>(std::abs(static_cast<std::int64_t>(rank - node.rank))));
    node.rank = rank;
    return Activity::active;
  }

  static double change(const Totals& totals) { return to_fraction(totals.counters[kChange].whole()); }
  [[nodiscard]] bool done(const Totals& totals) const {
    return !options->iterations && totals.rounds > 0 && change(totals) < options->tolerance;
  }
};

template <bool Weighted, bool Seeded>
Stats rank_nodes(Analysis& job, const PageRankOptions& options, RowSink& rows) {
  using Program = PageRank<Weighted, Seeded>;
  const Program program{&options, to_mass(options.damping), Divisor(std::max<std::uint64_t>(job.nodes(), 1))};
  const Routes out = job.routes(Direction::out);
  NodeColumn<typename Program::State> ranks(job);
  job.start(program, ranks);
  if constexpr (Seeded) share_out_jumps(job, options, ranks);
  if (!options.start_file.empty()) start_from(job, options.start_file, ranks);
  const std::uint64_t max_rounds = options.iterations.value_or(options.max_iterations);
  job.expect_rounds(max_rounds, options.iterations ? 0 : options.tolerance);
  Extrapolation extrapolation(job, ranks, options);
  Totals totals;
  if (!job.resume(ranks, totals, extrapolation)) {
    if constexpr (Weighted) add_up_out_weights(job, out, ranks);
  }
  const auto rank_of = [](const Ranked& node) { return to_fraction(node.rank); };
  job.trace(ranks, {"rank"}, rank_of);
  for (;; extrapolation.step(Program::change(totals))) {
    const std::uint64_t stop = options.trace.empty() ? extrapolation.next_stop() : max_rounds;
    job.run_rounds(program, out, ranks, totals, std::min(max_rounds, stop));
    if (program.done(totals) || totals.rounds == max_rounds) break;
  }
  if (!options.iterations && !program.done(totals)) job.note_not_converged();
  job.summarise("iterations", totals.rounds);
  job.summarise("change", Program::change(totals));
  job.write(ranks, {"rank"}, rows, rank_of);
  return job.finish();
}

}  // namespace
}  // namespace ranking

auto fields_of(const PageRankOptions& o) {
  return std::tie(o.damping, o.iterations, o.tolerance, o.max_iterations, o.weighted, o.seeds, o.seeds_file, o.dangling,
                  o.start_file);
}

Stats pagerank(const Graph& graph, const PageRankOptions& options, RowSink& rows, const Settings& settings) {
  if (!(options.damping >= 0 && options.damping <= 1)) throw UsageError("--damping must be from 0 to 1");
  if (!(options.tolerance >= 0)) throw UsageError("--tolerance must be 0 or more");
  Analysis job("pagerank", graph, options, settings);
  const bool weighted =
      options.weighted && job.use_weights({.by_option = true, .if_negative = "leave out --weighted to ignore them"});
  using ranking::rank_nodes;
  if (options.seeds.empty() && options.seeds_file.empty()) {
    return (weighted ? rank_nodes<true, false> : rank_nodes<false, false>)(job, options, rows);
  }
  return (weighted ? rank_nodes<true, true> : rank_nodes<false, true>)(job, options, rows);
}

}  // namespace graphmill
