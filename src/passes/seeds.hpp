// The seeds of a personalised PageRank. A file may list more of them than fit in memory.
#pragma once

#include "engine/job.hpp"
#include "engine/node_file.hpp"
#include "graphmill/analyses.hpp"

namespace graphmill {

// Makes the seeds active, adds them to the job's identity, and returns how many there are; 0 if none was asked for.
std::uint64_t activate_seeds(Job& job, const PageRankOptions& options, NodeFile& states);

}  // namespace graphmill
