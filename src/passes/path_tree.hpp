// A tree of shortest paths, chosen once the distances are final by a second search over the edges that are tight.
// A node's parent is the one that gives it the fewest hops from a source, and among those the one with the least id.
// Hops rise along every branch, so cycles of zero weight cannot trap a path. A source is its own parent.
#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "engine/node_file.hpp"
#include "engine/routes.hpp"
#include "graphmill/analyses.hpp"
#include "passes/horizon.hpp"

namespace graphmill {

// A sum that overflows stops here, so that it is not mistaken for unreached.
inline constexpr double kTooFar = std::numeric_limits<double>::max();
inline double extend_path(double distance, double weight) { return std::min(distance + weight, kTooFar); }

// Hops are counts, and weighted distances are real numbers.
inline Cell distance_cell(double distance, bool weighted) {
  if (weighted || distance == kUnreached) return distance;
  return static_cast<std::uint64_t>(distance);
}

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
  std::uint32_t unused;  // in place of padding
};

using ReadDistance = double (*)(const void* state);

void start_tree(Job& job, const NodeFile& distances, ReadDistance distance, const std::vector<Vertex>& sources,
                NodeFile& tree);
// Finds the parents of the nodes within `limit`.
void grow_tree(Job& job, const Routes& routes, bool weighted, double limit, NodeFile& tree, Totals& totals);

// node, distance, parent.
void write_tree(Job& job, const NodeFile& tree, bool weighted, const SearchOptions& options, RowSink& rows);
// target, node, distance, from a source to each target in turn.
void write_paths(Job& job, const NodeFile& tree, const std::vector<Vertex>& targets, bool weighted,
                 const SearchOptions& options, RowSink& rows);

}  // namespace graphmill
