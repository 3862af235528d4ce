// PageRank by power iteration. Every node starts at 1/n, and each round sets
//
//   rank = d * (the shares that come in) + jump * ((1 - d) + d * (the rank of all dangling nodes))
//
// where jump is 1/n; or, with s seeds, 1/s at a seed and 0 elsewhere. A node shares its rank equally among its edges,
// or by their weights. Ranks are whole multiples of 2^-62, so sums are exact and the same in any order.
#include <fmt/format.h>

#include <cmath>

#include "engine/rounds.hpp"
#include "graphmill/error.hpp"
#include "passes/seeds.hpp"
#include "passes/sources.hpp"
#include "results/results.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

using Mass = std::uint64_t;
constexpr unsigned kMassBits = 62;
constexpr Mass kWholeMass = Mass{1} << kMassBits;

Mass to_mass(double fraction) { return static_cast<Mass>(fraction * kWholeMass); }
double to_fraction(Mass mass) { return static_cast<double>(mass) / kWholeMass; }
Mass product(Mass a, Mass b) {
  return static_cast<Mass>((__extension__ static_cast<unsigned __int128>(a) * b) >> kMassBits);
}

// The top bit, which no rank needs, marks the nodes that jumps do not land on.
struct Ranked {
  static constexpr Mass kNoJumps = Mass{1} << 63;
  Mass bits;

  [[nodiscard]] Mass rank() const { return bits & ~kNoJumps; }
  [[nodiscard]] bool takes_jumps() const { return (bits & kNoJumps) == 0; }
};

struct WeightRanked : Ranked {
  double out_weight;
};

// Weights are scaled by this, so that no node's can add up to infinity.
double weight_scale(const Store& store) { return store.weights().greatest > 0x1p900 ? 0x1p-100 : 1; }

template <bool Weighted>
struct PageRank {
  using State = std::conditional_t<Weighted, WeightRanked, Ranked>;
  using Message = Mass;
  static constexpr Mass kNothing = 0;
  static constexpr bool kEveryNode = true;
  static constexpr bool kWeights = Weighted;
  enum Counter : std::size_t { kDangling, kChange };

  const PageRankOptions* options;
  Mass damping;
  std::uint64_t jump_targets;
  double scale;

  void map(const State& node, const Edges& out, auto& emit, Round& round) const {
    if constexpr (Weighted) {
      if (node.out_weight == 0) return round.count(kDangling, out.first ? node.rank() : 0);
      const auto rank = static_cast<double>(node.rank());
      for (std::size_t i = 0; i < out.size(); ++i) {
        emit(out.targets[i], static_cast<std::int64_t>(rank * (out.weight(i) * scale / node.out_weight)));
      }
    } else {
      round.count(kDangling, out.degree == 0 ? node.rank() : 0);
      emit(out, node.rank() / std::max<std::uint64_t>(out.degree, 1));
    }
  }

  static Mass combine(Mass a, Mass b) { return a + b; }

  Activity reduce(State& node, Mass shares, Round& round) const {
    const Mass dangling = options->dangling == Dangling::spread ? round.mapped(kDangling).whole() : 0;
    const Mass jump = (kWholeMass - damping + product(damping, dangling)) / jump_targets;
    const Mass rank = product(damping, shares) + (node.takes_jumps() ? jump : 0);
    round.count(kChange, std::max(rank, node.rank()) - std::min(rank, node.rank()));
    node.bits += rank - node.rank();
    return Activity::active;
  }

  static double change(const Totals& totals) { return to_fraction(totals.counters[kChange].whole()); }
  [[nodiscard]] bool done(const Totals& totals) const {
    return !options->iterations && totals.rounds > 0 && change(totals) < options->tolerance;
  }
};

// Calls change(node, out_weight, weights) for each node, and again for each further block of a hub.
template <class Change>
void revise_out_weights(Job& job, const Adjacency& out, NodeFile& states, const Change& change) {
  NodeEditor<WeightRanked> editor(states);
  ArcScan scan(job.context(), out, {.weights = true});
  while (const ArcBlock* block = scan.next()) {
    for (std::uint32_t i = 0; i < block->nodes; ++i) {
      const Node node = block->first_node + i;
      change(node, editor[node].out_weight,
             std::span(block->weights + block->starts[i], block->weights + block->starts[i + 1]));
    }
  }
  editor.finish();
}

// The order of a node's arcs depends on how nodes are numbered, so its weights are added exactly: in fixed point, in
// units of the power of two below the greatest of them.
void add_up_out_weights(Job& job, const Adjacency& out, NodeFile& states) {
  revise_out_weights(job, out, states, [](Node /*node*/, double& greatest, std::span<const double> weights) {
    for (const double weight : weights) greatest = std::max(greatest, weight);
  });
  const double scale = weight_scale(job.store());
  Node summing = kNoNode;
  double unit = 1;
  Fixed sum;
  revise_out_weights(job, out, states, [&](Node node, double& total, std::span<const double> weights) {
    if (std::exchange(summing, node) != node) {
      unit = total == 0 ? 1 : std::ldexp(1.0, std::ilogb(total));
      sum = {};
    }
    for (const double weight : weights) sum = sum + Fixed(weight / unit);
    total = sum.real() * (unit * scale);
  });
}

template <bool Weighted>
void rank_nodes(Job& job, const PageRankOptions& options, RowSink& rows) {
  using Program = PageRank<Weighted>;
  const Routes out = routes(job, Direction::out);
  NodeFile states(job.context(), job.nodes(), sizeof(typename Program::State));
  const std::uint64_t seeds = activate_seeds(job, options, states);
  Totals totals;
  if (!job.resume(states, totals)) {
    const Mass start = kWholeMass / job.nodes();
    sweep<Ranked>(states, nullptr, [&](Ranked& node, const Vertex& vertex, Round& /*round*/) {
      node.bits = start | (seeds == 0 || vertex.source ? 0 : Ranked::kNoJumps);
      return Activity::active;
    });
    if (Weighted) add_up_out_weights(job, *out.front(), states);
  }

  const Program program{&options, to_mass(options.damping), seeds == 0 ? job.nodes() : seeds,
                        weight_scale(job.store())};
  run_rounds(job, program, out, states, totals, options.iterations.value_or(options.max_iterations));
  if (!options.iterations && !program.done(totals)) job.context().note_not_converged();
  job.context().summarise("iterations", totals.rounds);
  job.context().summarise("change", Program::change(totals));

  const NodeRows layout{.columns = {"rank"}, .fill = [](const void* state, Cell* cells) {
                          cells[0] = to_fraction(static_cast<const Ranked*>(state)->rank());
                          return true;
                        }};
  write_node_rows(job.context(), job.store(), states, layout, options, rows);
}

}  // namespace

Stats pagerank(const Graph& graph, const PageRankOptions& options, RowSink& rows, const Settings& settings) {
  if (!(options.damping >= 0 && options.damping <= 1)) throw UsageError("--damping must be from 0 to 1");
  if (!(options.tolerance >= 0)) throw UsageError("--tolerance must be 0 or more");
  const bool weighted = options.weighted && graph.info().weighted;
  if (weighted) require_no_negative_weight(graph.store(), "leave out --weighted to ignore them");

  const std::string stop = options.iterations
                               ? fmt::format("iterations {}", *options.iterations)
                               : fmt::format("tolerance {} within {}", options.tolerance, options.max_iterations);
  Job job(graph, settings,
          fmt::format("pagerank damping {} {} weighted {} dangling {}", options.damping, stop, weighted,
                      static_cast<int>(options.dangling)));
  if (weighted) {
    rank_nodes<true>(job, options, rows);
  } else {
    rank_nodes<false>(job, options, rows);
  }
  return job.finish();
}

}  // namespace graphmill
