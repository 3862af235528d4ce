// PageRank by power iteration. Every node starts at 1/n, and each round sets
//
//   rank = d * (the shares that come in) + jump * ((1 - d) + d * (the rank of all dangling nodes))
//
// where jump is 1/n; or, with s seeds, 1/s at a seed and 0 elsewhere. A node shares its rank equally among its edges,
// or by their weights. Ranks are whole multiples of 2^-62, so sums are exact and the same in any order.

#include <cmath>

#include "graphmill/error.hpp"
#include "passes/analysis.hpp"
#include "passes/seeds.hpp"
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
  static constexpr bool kIgnoresOrdinals = true;
  enum Counter : std::size_t { kDangling, kChange };

  const PageRankOptions* options;
  Mass damping;
  std::uint64_t nodes;
  std::uint64_t seeds;
  double scale;

  Activity start(State& node, const Vertex& vertex) const {
    node.bits = kWholeMass / nodes | (seeds == 0 || vertex.source ? 0 : Ranked::kNoJumps);
    return Activity::active;
  }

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
    const Mass jump = (kWholeMass - damping + product(damping, dangling)) / (seeds == 0 ? nodes : seeds);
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
Stats rank_nodes(Analysis& job, const PageRankOptions& options, RowSink& rows) {
  States<typename PageRank<Weighted>::State> ranks(job);
  const PageRank<Weighted> program{&options, to_mass(options.damping), job.nodes(), activate_seeds(job, options, ranks),
                                   weight_scale(job.store())};
  const Routes out = routes(job, Direction::out);
  const std::uint64_t max_rounds = options.iterations.value_or(options.max_iterations);
  job.context().expect_rounds(max_rounds, options.iterations ? 0 : options.tolerance);
  const Totals totals = job.run(program, out, ranks, max_rounds, [&] {
    if (Weighted) add_up_out_weights(job, *out.front(), ranks);
  });
  if (!options.iterations && !program.done(totals)) job.context().note_not_converged();
  job.summarise("iterations", totals.rounds);
  job.summarise("change", PageRank<Weighted>::change(totals));
  job.write(ranks, {"rank"}, rows, [](const Ranked& node) { return to_fraction(node.rank()); });
  return job.finish();
}

}  // namespace

auto fields_of(const PageRankOptions& o) {
  return std::tie(o.damping, o.iterations, o.tolerance, o.max_iterations, o.weighted, o.seeds, o.seeds_file,
                  o.dangling);
}

Stats pagerank(const Graph& graph, const PageRankOptions& options, RowSink& rows, const Settings& settings) {
  if (!(options.damping >= 0 && options.damping <= 1)) throw UsageError("--damping must be from 0 to 1");
  if (!(options.tolerance >= 0)) throw UsageError("--tolerance must be 0 or more");
  Analysis job("pagerank", graph, options, settings);
  const bool weighted =
      options.weighted && job.use_weights({.by_option = true, .if_negative = "leave out --weighted to ignore them"});
  return weighted ? rank_nodes<true>(job, options, rows) : rank_nodes<false>(job, options, rows);
}

}  // namespace graphmill
