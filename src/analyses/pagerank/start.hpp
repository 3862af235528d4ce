// What the nodes hold before the first round, besides equal ranks.
#pragma once

#include <fmt/format.h>

#include "analyses/pagerank/mass.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/error.hpp"

namespace graphmill::ranking {

// The order of a node's arcs depends on how nodes are numbered, so its weights are added exactly: in fixed point, in
// units of the power of two below the greatest of them.
inline void add_up_out_weights(Analysis& job, const Routes& out, NodeColumn<WeightRanked>& ranks) {
  constexpr double kHugeWeight = 0x1p900;
  job.update_from_edges(out, {.weights = true}, ranks, [](WeightRanked& node, const Edges& edges) {
    for (std::size_t i = 0; i < edges.size(); ++i) node.out_weight = std::max(node.out_weight, edges.weight(i));
  });
  // A hub's sum goes on from one part to the next.
  struct alignas(64) Sum {
    double unit = 1;
    Fixed units;
  };
  std::vector<Sum> sums(job.threads());
  job.update_from_edges(out, {.weights = true}, ranks, [&](unsigned worker, WeightRanked& node, const Edges& edges) {
    auto& [unit, units] = sums[worker];
    if (edges.first) sums[worker] = {node.out_weight == 0 ? 1 : std::ldexp(1.0, std::ilogb(node.out_weight)), {}};
    for (std::size_t i = 0; i < edges.size(); ++i) units = units + Fixed(edges.weight(i) / unit);
    node.out_weight = units.real() * (unit > kHugeWeight ? unit * -WeightRanked::kHugeScale : unit);
  });
}

// Turns the values that a user listed, and `otherwise` for the other nodes, into masses that add up to the whole. They
// are added in fixed point, as fractions of the greatest. Returns false, and does nothing, if every value is 0.
template <class State, class Base>
bool share_out(NodeColumn<double>& values, const NodeValues& listed, double otherwise, NodeColumn<State>& ranks,
               Mass Base::*share) {
  const double unit = std::max(listed.greatest, values.active() < values.size() ? otherwise : 0);
  if (unit == 0) return false;
  values.update([&](double& value, const Vertex& node) { value = (node.source ? value : otherwise) / unit; });
  const double sum = values.fold([](double value) { return Fixed(value); }, std::plus{}).real();
  ranks.update([&](State& node, double value) { node.*share = to_mass(value / sum); }, values);
  return true;
}

inline void share_out_jumps(Analysis& job, const PageRankOptions& options, NodeColumn<WeightRanked>& ranks) {
  NodeColumn<double> shares(job);
  const NodeValues seeds = job.read_values({options.seeds_file, options.seeds, "--seed"}, shares);
  if (!share_out(shares, seeds, 0, ranks, &WeightRanked::jump_share)) {
    throw InputError(fmt::format("{}: {}", options.seeds_file.string(),
                                 seeds.nodes == 0 ? "there is no seed in it" : "every seed's share is 0"));
  }
}

template <class State>
void start_from(Analysis& job, const std::filesystem::path& result, NodeColumn<State>& ranks) {
  NodeColumn<double> earlier(job);
  const NodeValues found = job.read_values({.file = result, .skips_unknown = true}, earlier);
  if (found.nodes == 0) {
    job.warn(fmt::format("{}: it has no node of this graph, so ranks start afresh", result.string()));
  } else if (!found.given) {
    throw InputError(fmt::format("{}: --start needs a rank after each node, as pagerank writes them", result.string()));
  } else if (!share_out(earlier, found, 1 / static_cast<double>(job.nodes()), ranks, &Ranked::rank)) {
    throw InputError(fmt::format("{}: every rank in it is 0", result.string()));
  }
}

}  // namespace graphmill::ranking
