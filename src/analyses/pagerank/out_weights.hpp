// The total weight of each node's edges.
#pragma once

#include "engine/node_file.hpp"
#include "store/adjacency.hpp"

namespace graphmill::ranking {

// Sets WeightRanked::out_weight.
void add_up_out_weights(const Adjacency& out, NodeFile& states);

}  // namespace graphmill::ranking
