#include "analyses/centrality/path_table.hpp"

#include "analyses/decimals.hpp"
#include "graphmill/error.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

// Far enough below the greatest double for any path.
constexpr double kLongestScaledArc = 1e290;

void make_lengths_tie(PagedArray<double>& lengths) {
  auto length_of = lengths.cursor();
  std::uint32_t decimals = 0;
  double longest = 0;
  for (std::uint64_t arc = 0; arc < lengths.size(); ++arc) {
    if (length_of[arc] == 0) {
      throw InputError(
          "an edge has a weight of 0, and shortest paths can only be counted over lengths above 0; leave such edges "
          "out with --where, or leave out --weighted");
    }
    if (decimals <= kMostDecimals) decimals = std::max(decimals, decimals_of(length_of[arc]));
    longest = std::max(longest, length_of[arc]);
  }
  const double scale = power_of_ten(decimals);
  if (decimals == 0 || decimals > kMostDecimals || longest * scale > kLongestScaledArc) return;
  for (std::uint64_t arc = 0; arc < lengths.size(); ++arc) {
    double& length = length_of.edit(arc);
    length = std::nearbyint(length * scale);
  }
}

}  // namespace

void PathTable::copy(Context& context, const Adjacency& view, Lengths kind) {
  const bool weighted = kind != Lengths::hops;
  fill([&](const auto& add) {
    auto length_of = lengths.cursor();
    std::pair last{kNoNode, kNoNode};
    std::uint64_t size = 0;
    const auto take = [&](const ArcBlock& block, Node from, std::uint32_t at) {
      const std::pair arc{from, block.targets[at]};
      if (arc.first == arc.second) return;
      const bool repeat = std::exchange(last, arc) == arc;
      if (!repeat) add(arc.first, arc.second);
      if (!weighted) return;
      double& length = length_of.edit(repeat ? size - 1 : size++);
      length = repeat ? std::min(length, block.weight(at)) : block.weight(at);
    };
    ArcScan scan(context, view, {.weights = weighted});
    for (; const ArcBlock* block = scan.next(); context.advance(block->arcs())) {
      for (std::uint32_t i = 0; i < block->nodes; ++i) {
        for (std::uint32_t at = block->starts[i]; at < block->starts[i + 1]; ++at)
          take(*block, block->first_node + i, at);
      }
    }
    lengths.truncate(size);
  });
  if (kind == Lengths::tying_weights) make_lengths_tie(lengths);
}

}  // namespace graphmill
