// Moves vertices to the neighbouring groups that raise modularity most.
//
// A round goes in batches, each a seeded choice of shards. The vertices of a batch all decide at once, on the
// assignments as the batch before left them, so no result depends on threads or memory.
#pragma once

#include "analyses/leiden/level.hpp"

namespace graphmill::communities {

enum class Movers {
  all,
  lone,  // only a vertex that is a group by itself, which keeps every group connected
};

struct Moved {
  std::uint64_t vertices = 0;
  double gain = 0;  // in modularity, had each moved alone
};

// Gives every vertex one turn. The totals of `assignments` are right before and after.
Moved move_vertices(Level& level, Assignments& assignments, Movers movers, double resolution, std::uint64_t seed);

}  // namespace graphmill::communities
