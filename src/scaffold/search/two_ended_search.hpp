// The hops between the ends of many pairs at once, by a search from both ends of each. In a small world the two meet
// after touching little of the graph, so a thousand pairs cost a few scans. In a long thin graph they do not, and this
// gives up once single searches would have been as quick.
#pragma once

#include <span>
#include <vector>

#include "engine/routes.hpp"

namespace graphmill {

struct NodePair {
  Ordinal source;
  Ordinal target;
  Node source_node;
  Node target_node;

  friend bool operator==(const NodePair&, const NodePair&) = default;
};

// A distance that has not been found yet.
inline constexpr double kOpenDistance = -1;

// Sets the distances of those of `pairs` whose places are in `chosen`, as far as it gets. Beyond `limit` they are
// infinite. `searches` is how many single searches this is to save. It takes all spare memory.
RoundStats search_from_both_ends(Job& job, Direction direction, double limit, std::span<const NodePair> pairs,
                                 std::span<const std::uint32_t> chosen, std::uint64_t searches,
                                 std::span<double> distances);

}  // namespace graphmill
