#include "engine/locality/long_search.hpp"

#include "engine/locality/clustering.hpp"
#include "store/node_map.hpp"

namespace graphmill {
namespace {

// How many times over a search may read all blocks for little gain. Deriving the views costs about a hundred such
// passes, and a search that has wasted this many without ending is likely to have thousands to go.
constexpr std::uint64_t kPassesBeforeDeriving = 16;
// Once the views are there, moving the states to them and back costs about two.
constexpr std::uint64_t kPassesBeforeMoving = 1;

void move_targets(Job& job, const Adjacency& map, DistanceBound* bound) {
  if (bound == nullptr) return;
  NodeMap new_node(job.context(), map);
  bound->renumber(std::ref(new_node));
}

}  // namespace

void run_kernel_search(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
                       DistanceBound* bound) {
  if (!states.is_clustered()) {
    if (states.active() == 0) return;
    const std::uint64_t patience =
        can_cluster(job, routes) && is_clustered(job) ? kPassesBeforeMoving : kPassesBeforeDeriving;
    run_kernel_rounds(job, kernel, routes, states, totals, kNoRoundLimit, job.ranks().of_first(patience), [&] {
      if (bound != nullptr) bound->share(job.ranks());
    });
    if (states.active() == 0) return;
  }
  job.run_alone(states, totals, [&] {
    const ClusteredRoutes clustered = cluster_routes(job, routes);
    if (!states.is_clustered()) permute_states(states, *clustered.positions);
    states.set_clustered(true);
    move_targets(job, *clustered.positions, bound);
    run_kernel_rounds(job, kernel, clustered.routes, states, totals, kNoRoundLimit);
    move_targets(job, *clustered.inverse, bound);
    if (states.active() != 0) return false;
    permute_states(states, *clustered.inverse);
    states.set_clustered(false);
    return true;
  });
}

}  // namespace graphmill
