// A tree of shortest paths, chosen once the distances are final by a second search over the edges that are tight.
// A node's parent is the one that gives it the fewest hops from a source, and among those the one with the least id.
// Hops rise along every branch, so cycles of zero weight cannot trap a path. A source is its own parent.
#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "passes/analysis.hpp"
#include "passes/horizon.hpp"
#include "passes/sources.hpp"

namespace graphmill {

// A sum that overflows stops here, so that it is not mistaken for unreached.
inline constexpr double kTooFar = std::numeric_limits<double>::max();
inline double extend_path(double distance, double weight) { return std::min(distance + weight, kTooFar); }

// Hops are counts, and weighted distances are real numbers.
inline Cell distance_cell(double distance, bool weighted) {
  if (weighted || distance == kUnreached) return distance;
  return static_cast<std::uint64_t>(distance);
}

inline constexpr std::uint32_t kNoHops = ~std::uint32_t{0};

// The last step of a path.
struct TreeStep {
  double distance;
  std::uint32_t hops;
  Ordinal parent;

  friend auto operator<=>(const TreeStep&, const TreeStep&) = default;
};

struct TreeNode {
  TreeStep step;
  Ordinal self;
  std::uint32_t unused;  // padding would compress badly
};

template <class Distance>
void start_tree(Job& job, const States<Distance>& distances, const std::vector<Vertex>& sources, NodeFile& tree) {
  activate_nodes(tree, sources);
  std::vector<std::optional<NodeReader<Distance>>> readers(job.context().threads());
  sweep_pages(tree, &job.store(), [&](unsigned worker, const Page& page, const Ordinal* ordinals, Round& /*round*/) {
    NodeReader<Distance>& reader = readers[worker] ? *readers[worker] : readers[worker].emplace(distances);
    auto* const nodes = reinterpret_cast<TreeNode*>(page.states);
    for (std::uint32_t i = 0; i < page.size; ++i) {
      const TreeStep unlinked{real_distance(reader[page.first + i]), kNoHops, kNoOrdinal};
      nodes[i] = {page.is_active(i) ? TreeStep{0, 0, ordinals[i]} : unlinked, ordinals[i], 0};
    }
  });
}

// Finds the parents of the nodes within `limit`.
void grow_tree(Job& job, const Routes& routes, bool weighted, double limit, NodeFile& tree, Totals& totals);

// node, distance, parent; or, with targets: target, node, distance, from a source to each in turn.
void write_tree(Analysis& job, const NodeFile& tree, const std::vector<Vertex>& targets, bool weighted,
                const SearchOptions& options, RowSink& rows);

}  // namespace graphmill
