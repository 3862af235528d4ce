#include "passes/path_tree.hpp"

#include <array>
#include <bit>

#include "engine/rounds.hpp"
#include "passes/sources.hpp"
#include "results/results.hpp"
#include "sort/sorter.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

constexpr std::uint32_t kNoHops = ~std::uint32_t{0};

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
void trace_paths(Job& job, const NodeFile& tree, const std::vector<Vertex>& targets, Sorter<3>& steps) {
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

}  // namespace

void start_tree(Job& job, const NodeFile& distances, ReadDistance distance, const std::vector<Vertex>& sources,
                NodeFile& tree) {
  activate_nodes(tree, sources);
  sweep_pages(tree, &job.store(), [&](const Page& page, const Ordinal* ordinals, Round& /*round*/) {
    NodeReader<std::byte> reader(distances);
    auto* const nodes = reinterpret_cast<TreeNode*>(page.states);
    for (std::uint32_t i = 0; i < page.size; ++i) {
      const TreeStep step = page.is_active(i) ? TreeStep{0, 0, ordinals[i]}
                                              : TreeStep{distance(&reader[page.first + i]), kNoHops, kNoOrdinal};
      nodes[i] = {step, ordinals[i], 0};
    }
  });
}

void grow_tree(Job& job, const Routes& routes, bool weighted, double limit, NodeFile& tree, Totals& totals) {
  if (weighted) {
    run_rounds(job, TightEdges<true>{limit}, routes, tree, totals);
  } else {
    run_rounds(job, TightEdges<false>{limit}, routes, tree, totals);
  }
}

void write_tree(Job& job, const NodeFile& tree, bool weighted, const SearchOptions& options, RowSink& rows) {
  const NodeRows layout{.columns = {"distance", "parent"}, .fill = [&](const void* state, Cell* cells) {
                          const TreeStep& step = static_cast<const TreeNode*>(state)->step;
                          cells[0] = distance_cell(step.distance, weighted);
                          cells[1] = step.parent;
                          return !options.reached_only || step.distance != kUnreached;
                        }};
  write_node_rows(job.context(), job.store(), tree, layout, options, rows);
}

void write_paths(Job& job, const NodeFile& tree, const std::vector<Vertex>& targets, bool weighted,
                 const SearchOptions& options, RowSink& rows) {
  job.context().phase("write");
  Sorter<3> steps(job.context(), job.context().spare() / 8);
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

}  // namespace graphmill
