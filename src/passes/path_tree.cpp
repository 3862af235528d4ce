#include "passes/path_tree.hpp"

#include <array>
#include <bit>

#include "passes/long_search.hpp"
#include "sort/sorter.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

template <bool Weighted>
struct TightEdges {
  using State = TreeNode;
  using Message = TreeStep;
  static constexpr TreeStep kNothing{kUnreached, kNoHops, kNoOrdinal};
  static constexpr bool kWeights = Weighted;

  double limit;

  void map(const TreeNode& node, const Edges& out, auto& emit) const {
    for (std::size_t i = 0; i < out.size(); ++i) {
      const double offer = extend_path(node.step.distance, out.weight(i));
      if (offer <= limit) emit(out.targets[i], {offer, node.step.hops + 1, node.self});
    }
  }
  // No offer is below the final distance, so the least offer is tight if any is.
  static TreeStep combine(const TreeStep& a, const TreeStep& b) { return std::min(a, b); }
  static Activity reduce(TreeNode& node, const TreeStep& offered) {
    const std::uint32_t hops = node.step.hops;
    lower(node.step, offered);
    return active_if(node.step.hops != hops);
  }
  static double priority(const TreeNode& node) { return node.step.hops; }
};

// Records of (target and hops, node, distance) for every step of every path.
void trace_paths(Job& job, const NodeFile& tree, const std::vector<Vertex>& targets, Sorter<Words<3>>& steps) {
  IdLookup ids(job.context(), job.store(), job.context().spare() / 4);
  CachedNodeReader<TreeNode> reader(tree, job.context().spare() / 8 * 7);
  for (const Vertex& target : targets) {
    const std::uint64_t path = std::uint64_t{static_cast<std::uint32_t>(target.ordinal)} << 32;
    for (TreeNode node = reader[target.node];; node = reader[ids.node(node.step.parent)]) {
      job.context().check();
      steps.push({path | node.step.hops, static_cast<std::uint32_t>(node.self),
                  std::bit_cast<std::uint64_t>(node.step.distance)});
      if (node.step.hops == 0 || node.step.hops == kNoHops) break;
    }
  }
}

void write_paths(Job& job, const NodeFile& tree, const std::vector<Vertex>& targets, bool weighted,
                 const SearchOptions& options, RowSink& rows) {
  job.context().phase("write");
  Sorter<Words<3>> steps(job.context(), job.context().spare() / 8);
  trace_paths(job, tree, targets, steps);
  steps.sort();
  RowTranslator translator(job.context(), job.store(), job.context().spare() / 2, {"target", "node", "distance"}, rows);
  for (; !steps.empty(); steps.pop()) {
    const auto [place, node, distance_bits] = steps.front();
    const auto distance = std::bit_cast<double>(distance_bits);
    if (options.reached_only && distance == kUnreached) continue;
    translator.add(std::array{Cell(static_cast<Ordinal>(place >> 32)), Cell(static_cast<Ordinal>(node)),
                              distance_cell(distance, weighted)});
  }
  translator.finish();
}

}  // namespace

void grow_tree(Job& job, const Routes& routes, bool weighted, double limit, NodeFile& tree, Totals& totals) {
  if (weighted) {
    run_search(job, TightEdges<true>{limit}, routes, tree, totals);
  } else {
    run_search(job, TightEdges<false>{limit}, routes, tree, totals);
  }
}

void write_tree(Analysis& job, const NodeFile& tree, const std::vector<Vertex>& targets, bool weighted,
                const SearchOptions& options, RowSink& rows) {
  if (!targets.empty())
    return tree.read_on_first_rank([&] { write_paths(job, tree, targets, weighted, options, rows); });
  NodeRows layout = node_rows<TreeStep>({"distance", "parent"}, [&](const TreeStep& step) {
    return row_if(!options.reached_only || step.distance != kUnreached,
                  std::array<Cell, 2>{distance_cell(step.distance, weighted), step.parent});
  });
  layout.ranked_by = 0;
  job.write(tree, layout, rows);
}

}  // namespace graphmill
