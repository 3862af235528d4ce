// From the numbers that a user gives for nodes to masses that add up to the whole.
#pragma once

#include "engine/job.hpp"
#include "engine/node_file.hpp"
#include "graphmill/analyses.hpp"

namespace graphmill::ranking {

// Sets WeightRanked::jump_share from the seeds.
void share_out_jumps(Job& job, const PageRankOptions& options, NodeFile& ranks);
// Sets the ranks from an earlier result.
void share_out_start(Job& job, const std::filesystem::path& result, NodeFile& ranks);

}  // namespace graphmill::ranking
