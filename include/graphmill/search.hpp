// Searches for the least distance from some sources, as bfs, sssp and reach are. You give the vertex program, and this
// gives it all of SearchOptions: sources, targets, pairs, limits, parents, paths and the rows.
//
// The program has a combiner and a priority, and its State is the distance: Hops, or a double. Beyond that it has
//   DistanceBound* bound;    which search() sets. map() offers nothing past its limit(), and reduce() tells it note().
//   double offer(double distance, const Edges& out, std::size_t i) const;    what map() sends along an edge, or
//   kUnreached
#pragma once

#include <algorithm>
#include <compare>
#include <tuple>

#include "graphmill/analysis.hpp"
#include "graphmill/distance_bound.hpp"

namespace graphmill {

// A sum that overflows stops here, so that it is not mistaken for unreached.
inline constexpr double kTooFar = std::numeric_limits<double>::max();

inline double extend_path(double distance, double weight) { return std::min(distance + weight, kTooFar); }

struct SearchKind {
  std::string_view name;  // of the analysis, for messages
  double limit = kUnreached;
  bool counts_hops = false;  // the distance is the number of edges, so pairs can be searched from both ends
  std::string_view column = "distance";
  std::string_view farthest = "farthest";  // the summary's name for the greatest
};

inline auto fields_of(const SearchOptions& o) {
  return std::tie(o.sources, o.targets, o.direction, o.max_depth, o.max_distance, o.reached_only, o.parents,
                  o.sources_file, o.pairs_file);
}

namespace detail {

inline constexpr Hops kNoHops = ~Hops{0};

// The last step of a path.
struct TreeStep {
  double distance;
  Hops hops;
  Ordinal parent;

  friend auto operator<=>(const TreeStep&, const TreeStep&) = default;
};

struct TreeNode {
  TreeStep step;
  Ordinal self;
  std::uint32_t unused;  // padding would compress badly
};

// Chooses a tree of shortest paths once the distances are final, by a second search over the edges that are tight.
// A node's parent is the one that gives it the fewest hops from a source, and among those the one with the least id.
// Hops rise along every branch, so cycles of zero weight cannot trap a path. A source is its own parent.
template <class Program>
struct TightEdges {
  using State = TreeNode;
  using Message = TreeStep;
  static constexpr TreeStep kNothing{kUnreached, kNoHops, kNoOrdinal};
  static constexpr bool kWeights = requires { requires Program::kWeights; };
  static constexpr bool kTimes = requires { requires Program::kTimes; };

  Program search;

  void map(const TreeNode& node, const Edges& out, auto& emit) const {
    const double limit = std::min(search.bound->limit(), kTooFar);
    for (std::size_t i = 0; i < out.size(); ++i) {
      const double offer = search.offer(node.step.distance, out, i);
      if (offer <= limit) emit(out.targets[i], {offer, node.step.hops + 1, node.self});
    }
  }
  // No offer is below the final distance, so the least offer is tight if any is.
  static TreeStep combine(const TreeStep& a, const TreeStep& b) { return std::min(a, b); }
  static Activity reduce(TreeNode& node, const TreeStep& offered) {
    const Hops hops = node.step.hops;
    lower(node.step, offered);
    return active_if(node.step.hops != hops);
  }
  static double priority(const TreeNode& node) { return node.step.hops; }
};

// A search's program, without its type.
template <class Distance>
struct SearchKernels {
  std::function<void(NodeColumn<Distance>&)> start;
  const Kernel& distances;
  const Kernel& tree;
  DistanceBound& bound;
};

template <class Distance>
void run_search(Analysis& job, const SearchKind& kind, const SearchOptions& options,
                const SearchKernels<Distance>& kernels, RowSink& rows);

}  // namespace detail

// Writes the rows, with `reached` and the greatest distance in the summary, and ends the job.
template <class Program>
Stats search(Analysis& job, Program program, const SearchKind& kind, const SearchOptions& options, RowSink& rows) {
  using Distance = typename Program::State;
  DistanceBound bound;
  program.bound = &bound;
  const detail::TightEdges<Program> tight{program};
  const auto start = [&](NodeColumn<Distance>& distances) { job.start(program, distances); };
  detail::run_search<Distance>(job, kind, options,
                               {start, detail::ProgramKernel<Program>(program),
                                detail::ProgramKernel<detail::TightEdges<Program>>(tight), bound},
                               rows);
  return job.finish();
}

}  // namespace graphmill
