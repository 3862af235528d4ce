// The folded graph as inline SVG: a disc for each community, near those that it shares most edges with.
#pragma once

#include <string>

#include "report/folded_graph.hpp"

namespace graphmill::report {

// The first of the communities carry their numbers, from 1, for a table to refer to.
inline constexpr std::size_t kNumberedCommunities = 10;
// Only each community's strongest links are drawn, since in a social graph nearly all pairs have one.
inline constexpr std::size_t kLinksACommunity = 3;

// It must have two communities or more.
std::string community_map(const FoldedGraph& graph);

}  // namespace graphmill::report
