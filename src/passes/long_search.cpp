#include "passes/long_search.hpp"

#include "passes/clustering.hpp"
#include "store/node_map.hpp"

namespace graphmill {
namespace {

// How many times over a search may read all blocks for little gain. Deriving the views costs about a hundred such
// passes, and a search that has wasted this many without ending is likely to have thousands to go.
constexpr std::uint64_t kPassesBeforeDeriving = 16;

void move_targets(Job& job, const Adjacency& map, Horizon* horizon) {
  if (horizon == nullptr) return;
  NodeMap new_node(job.context(), map);
  horizon->renumber(std::ref(new_node));
}

}  // namespace

void run_kernel_search(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
                       Horizon* horizon) {
  if (!states.is_clustered()) {
    if (states.active() == 0) return;
    const std::uint64_t patience = is_clustered(job) ? kPassesByPatches : kPassesBeforeDeriving;
    run_kernel_rounds(job, kernel, routes, states, totals, kNoRoundLimit,
                      can_cluster(job, routes) ? job.ranks().of_first(patience) : kNoRoundLimit, [&] {
                        if (horizon != nullptr) horizon->share(job.ranks());
                      });
    if (states.active() == 0) return;
  }
  job.run_alone(states, totals, [&] {
    const ClusteredRoutes clustered = cluster_routes(job, routes);
    if (!states.is_clustered()) permute_states(states, *clustered.places);
    states.set_clustered(true);
    move_targets(job, *clustered.places, horizon);
    run_kernel_rounds(job, kernel, clustered.routes, states, totals, kNoRoundLimit);
    move_targets(job, *clustered.placed, horizon);
    if (states.active() != 0) return false;
    permute_states(states, *clustered.placed);
    states.set_clustered(false);
    return true;
  });
}

}  // namespace graphmill
