// Makes locality where the ids have none, after Mehlhorn and Meyer's external search. Each node gets a place, such that
// consecutive places make a patch of the graph. A search on arcs between places finds most neighbours in the page that
// it holds.
//
// The places depend on the graph alone, and the clustered views that are kept in its folder rely on that. Another
// method of choosing them would need other names for those folders.
#pragma once

#include "engine/node_file.hpp"
#include "engine/routes.hpp"

namespace graphmill {

struct ClusteredRoutes {
  std::shared_ptr<const Adjacency> places;  // a NodeMap from each node to its place
  std::shared_ptr<const Adjacency> placed;  // and back
  Routes routes;
};

// Whether these are views of the stored graph, which alone can be clustered.
bool can_cluster(const Job& job, const Routes& routes);
// Whether an earlier run has paid for the places.
bool is_clustered(const Job& job);
// Derives what is missing, with all spare memory.
ClusteredRoutes cluster_routes(Job& job, const Routes& routes);
// The places of any view's nodes, as a NodeMap. They are not kept.
std::shared_ptr<const Adjacency> places_in_scratch(Job& job, const std::shared_ptr<const Adjacency>& view);

// Moves the state and activity of each node v to node map(v), with all spare memory. `map` is a permutation.
void permute_states(NodeFile& states, const Adjacency& map);

}  // namespace graphmill
