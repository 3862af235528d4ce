// Weak components, for analyses that build on them.
#pragma once

#include "engine/job.hpp"
#include "external/node_file.hpp"

namespace graphmill {

// A Node for every node: the least node number in its component. It takes all spare memory and counts its rounds in
// `job`. Only if `resumable` does it call Job::resume, and then the job must end no round afterwards.
// Of several ranks, only the first gets them.
NodeFile weak_components(Job& job, bool resumable = false);

}  // namespace graphmill
