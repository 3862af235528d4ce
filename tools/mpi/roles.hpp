// Rank 0 carries out the command as one process would. The others wait until it announces a step that they share.
#pragma once

#include "carry_out.hpp"
#include "external/cluster/ranks.hpp"
#include "graphmill/cluster.hpp"
#include "process.hpp"

namespace graphmill::command {

// A Cluster::run for a few words between steps.
void confer(Cluster& cluster, const std::function<void(Ranks&)>& talk);
// Throws UsageError if the request cannot be carried out on so many ranks.
void check_for_ranks(const Cluster& cluster, unsigned ranks, const Request& request);

// Both return when the command has ended, with the same status.
Ending lead(Cluster& cluster, Order order);
Ending follow(Cluster& cluster, const Request& request);

}  // namespace graphmill::command
