#include "passes/search.hpp"

#include <fmt/format.h>

#include "graphmill/error.hpp"
#include "results/results.hpp"

namespace graphmill {
namespace {

void check_search_options(const SearchMethod& method, const SearchOptions& options) {
  if (options.sources.empty()) throw UsageError(fmt::format("{} needs at least one --source", method.name));
  if (options.top && !options.targets.empty()) throw UsageError("--top does not go with --target, which prints paths");
}

// Only the distances within the horizon are final, so only they count.
void summarise_distances(Job& job, const SearchMethod& method, const NodeFile& states, double limit) {
  NodeReader<std::byte> reader(states);
  std::uint64_t reached = 0;
  double farthest = 0;
  for (Node node = 0; node < job.nodes(); ++node) {
    const double distance = method.distance(&reader[node]);
    if (distance == kUnreached || distance > limit) continue;
    ++reached;
    farthest = std::max(farthest, distance);
  }
  if (farthest == kTooFar) throw InputError("a distance is too large for a double; scale the weights down");
  job.context().summarise("reached", reached);
  job.context().summarise("farthest", farthest);
}

void write_distances(Job& job, const SearchMethod& method, const NodeFile& states, const SearchOptions& options,
                     RowSink& rows) {
  NodeRows layout{.columns = {"distance"}, .fill = [&](const void* state, Cell* cells) {
                    const double distance = method.distance(state);
                    cells[0] = distance_cell(distance, method.weighted);
                    return !options.reached_only || distance != kUnreached;
                  }};
  write_node_rows(job.context(), job.store(), states, layout, options, rows);
}

}  // namespace

Stats search(const Graph& graph, const SearchMethod& method, const SearchOptions& options, double limit, RowSink& rows,
             const Settings& settings) {
  check_search_options(method, options);
  const bool wants_tree = options.parents || !options.targets.empty();
  Job job(graph, settings,
          fmt::format("{} direction {} limit {} tree {}", method.name, static_cast<int>(options.direction), limit,
                      wants_tree));
  const std::vector<Vertex> sources = find_nodes(job, options.sources, "--source");
  const std::vector<Vertex> targets = find_nodes(job, options.targets, "--target");
  const Routes along = routes(job, options.direction);

  NodeFile states(job.context(), job.nodes(), method.state_bytes);
  NodeFile tree(job.context(), wants_tree ? job.nodes() : 0, sizeof(TreeNode));
  Totals totals;
  bool tree_started = false;
  if (!job.resume(states, tree, totals, tree_started)) {
    activate_nodes(states, sources);
    method.start(states);
  }
  Horizon horizon(limit, targets);
  {
    NodeReader<std::byte> reader(states);
    for (const Vertex& target : targets) horizon.note(target.node, method.distance(&reader[target.node]));
  }
  method.run(job, horizon, along, states, totals);
  job.context().phase("summary");
  summarise_distances(job, method, states, horizon.limit());

  if (!wants_tree) {
    write_distances(job, method, states, options, rows);
    return job.finish();
  }
  if (!std::exchange(tree_started, true)) start_tree(job, states, method.distance, sources, tree);
  grow_tree(job, along, method.weighted, horizon.limit(), tree, totals);
  if (targets.empty()) {
    write_tree(job, tree, method.weighted, options, rows);
  } else {
    write_paths(job, tree, targets, method.weighted, options, rows);
  }
  return job.finish();
}

}  // namespace graphmill
