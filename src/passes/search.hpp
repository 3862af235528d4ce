// What bfs and sssp share: sources, targets, limits, parents and the rows.
#pragma once

#include <string_view>

#include "graphmill/error.hpp"
#include "passes/long_search.hpp"
#include "passes/path_tree.hpp"
#include "passes/sources.hpp"

namespace graphmill {

inline auto fields_of(const SearchOptions& o) {
  return std::tie(o.sources, o.targets, o.direction, o.max_depth, o.max_distance, o.reached_only, o.parents);
}

// Puts the count of the nodes within `limit` in the summary, and their greatest distance as `name`. Returns that.
template <class Distance>
double summarise_reached(Analysis& job, const States<Distance>& distances, const char* name, double limit) {
  job.context().phase("summary");
  struct Reached {
    std::uint64_t nodes = 0;
    double farthest = -kUnreached;
  };
  const auto [reached, farthest] = distances.fold(
      [&](Distance state) {
        const double distance = real_distance(state);
        return distance == kUnreached || distance > limit ? Reached{} : Reached{1, distance};
      },
      [](Reached a, Reached b) {
        return Reached{a.nodes + b.nodes, std::max(a.farthest, b.farthest)};
      });
  job.summarise("reached", reached);
  job.summarise(name, farthest);
  return farthest;
}

// For a program whose State is a distance, and which is made from a Horizon.
template <class Program>
Stats search(std::string_view name, const Graph& graph, const SearchOptions& options, double limit, RowSink& rows,
             const Settings& settings) {
  using Distance = typename Program::State;
  constexpr bool kWeighted = detail::WantsWeights<Program>;
  if (options.sources.empty()) throw UsageError(fmt::format("{} needs at least one --source", name));
  if (options.top && !options.targets.empty()) throw UsageError("--top does not go with --target, which prints paths");
  Analysis job(name, graph, options, settings);
  if (kWeighted) job.use_weights({.if_negative = "bfs ignores weights, and import takes another with --weight-column"});
  const std::vector<Vertex> sources = find_nodes(job, options.sources, "--source");
  const std::vector<Vertex> targets = find_nodes(job, options.targets, "--target");
  const Routes along = routes(job, options.direction);

  const bool wants_tree = options.parents || !targets.empty();
  States<Distance> distances(job);
  NodeFile tree = wants_tree ? job.node_file(sizeof(TreeNode)) : NodeFile(job.context(), 0, sizeof(TreeNode));
  Horizon horizon(limit, targets);
  const Program program{&horizon};
  Totals totals;
  bool tree_started = false;
  if (!job.resume(distances, tree, totals, tree_started)) {
    activate_nodes(distances, sources);
    job.start(program, distances);
  }
  // A checkpoint may hold targets that have been reached.
  const auto note_targets = [&] {
    for (NodeReader<Distance> reader(distances); const Vertex& target : targets) {
      if (distances.owns(target.node >> distances.page_bits()))
        horizon.note(target.node, real_distance(reader[target.node]));
    }
    horizon.share(job.ranks());
  };
  if (!distances.is_clustered()) note_targets();
  run_search(job, program, along, distances, totals, &horizon);
  note_targets();
  // Only the distances within the horizon are final, so only they count.
  if (summarise_reached(job, distances, "farthest", horizon.limit()) == kTooFar) {
    throw InputError("a distance is too large for a double; scale the weights down");
  }

  if (wants_tree) {
    if (!std::exchange(tree_started, true)) start_tree(job, distances, sources, tree);
    grow_tree(job, along, kWeighted, horizon.limit(), tree, totals);
    write_tree(job, tree, targets, kWeighted, options, rows);
  } else {
    job.write(distances, {"distance"}, rows, [&](Distance state) {
      const double distance = real_distance(state);
      return row_if(!options.reached_only || distance != kUnreached, distance_cell(distance, kWeighted));
    });
  }
  return job.finish();
}

}  // namespace graphmill
