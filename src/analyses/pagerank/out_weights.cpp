// The order of a node's arcs depends on how nodes are numbered, so its weights are added exactly: in fixed point, in
// units of the power of two below the greatest of them.
#include "analyses/pagerank/out_weights.hpp"

#include <cmath>

#include "analyses/pagerank/mass.hpp"
#include "engine/node_access.hpp"
#include "store/arc_scan.hpp"

namespace graphmill::ranking {
namespace {

constexpr double kHugeWeight = 0x1p900;

// Calls change(node, out_weight, weights) for each node, and again for each further block of a hub.
template <class Change>
void revise_out_weights(const Adjacency& out, NodeFile& states, const Change& change) {
  NodeEditor<WeightRanked> editor(states);
  ArcScan scan(states.context(), out, {.weights = true});
  for (const auto [first, end] : states.own_ranges()) {
    scan.for_each_list(first, end, [&](const ArcBlock& block, std::uint32_t i) {
      const Node node = block.first_node + i;
      change(node, editor[node].out_weight,
             std::span(block.weights + block.starts[i], block.weights + block.starts[i + 1]));
    });
  }
  editor.finish();
}

}  // namespace

void add_up_out_weights(const Adjacency& out, NodeFile& states) {
  revise_out_weights(out, states, [](Node /*node*/, double& greatest, std::span<const double> weights) {
    for (const double weight : weights) greatest = std::max(greatest, weight);
  });
  Node summing = kNoNode;
  double unit = 1;
  Fixed sum;
  revise_out_weights(out, states, [&](Node node, double& total, std::span<const double> weights) {
    if (std::exchange(summing, node) != node) {
      unit = total == 0 ? 1 : std::ldexp(1.0, std::ilogb(total));
      sum = {};
    }
    for (const double weight : weights) sum = sum + Fixed(weight / unit);
    total = sum.real() * (unit > kHugeWeight ? unit * -WeightRanked::kHugeScale : unit);
  });
}

}  // namespace graphmill::ranking
