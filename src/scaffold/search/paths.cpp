
#include "scaffold/search/parts.hpp"
#include "store/ids.hpp"

namespace graphmill::detail {
namespace {

struct PathStep {
  Ordinal target;
  Hops hops;
  Ordinal node;
  double distance;
};

void follow_parents(Analysis& job, const NodeFile& tree, const std::vector<Vertex>& targets, Sorter<PathStep>& steps) {
  IdLookup ids(job.context(), job.store(), job.context().spare() / 4);
  NodeReader<TreeNode> reader(tree, job.context().spare() / 8 * 7);
  for (const Vertex& target : targets) {
    for (TreeNode node = reader[target.node];; node = reader[ids.node(node.step.parent)]) {
      job.context().check();
      steps.push({target.ordinal, node.step.hops, node.self, node.step.distance});
      if (node.step.hops == 0 || node.step.hops == kNoHops) break;
    }
  }
}

}  // namespace

void write_paths(Analysis& job, const NodeFile& tree, const std::vector<Vertex>& targets, const SearchKind& kind,
                 bool reached_only, DistanceCell cell_of, RowSink& rows) {
  job.phase("write");
  Sorter<PathStep> steps(job.context(), job.context().spare() / 8);
  follow_parents(job, tree, targets, steps);
  steps.sort();
  job.write_table({"target", "node", kind.column}, rows, [&](const AddRow& add) {
    while (!steps.empty()) {
      const PathStep step = steps.take();
      if (!reached_only || step.distance != kUnreached)
        add(std::array<Cell, 3>{step.target, step.node, cell_of(step.distance)});
    }
  });
}

}  // namespace graphmill::detail
