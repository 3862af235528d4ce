// Makes locality where the ids have none, after Mehlhorn and Meyer's external search. Each node gets a position, such
// that consecutive positions lie close in the graph. A search on arcs between positions finds most neighbours in the
// page that it holds.
//
// The positions depend on the graph alone, and the clustered views that are kept in its folder rely on that. Another
// method of choosing them would need other names for those folders.
#pragma once

#include "engine/routes.hpp"
#include "external/node_file.hpp"

namespace graphmill {

struct ClusteredRoutes {
  std::shared_ptr<const Adjacency> positions;  // a NodeMap from each node to its position
  std::shared_ptr<const Adjacency> inverse;    // and back
  Routes routes;
};

// Whether these are views of the stored graph, whose clustered forms are kept. Those of others are made in scratch.
bool can_cluster(const Job& job, const Routes& routes);
// Whether an earlier run has paid for the positions.
bool is_clustered(Job& job);
// Derives what is missing, with all spare memory.
ClusteredRoutes cluster_routes(Job& job, const Routes& routes);
// The positions of any view's nodes, as a NodeMap. They are not kept.
std::shared_ptr<const Adjacency> positions_in_scratch(Job& job, const std::shared_ptr<const Adjacency>& view);

// Moves the state and activity of each node v to node map(v), with all spare memory. `map` is a permutation.
void permute_states(NodeFile& states, const Adjacency& map);

}  // namespace graphmill
