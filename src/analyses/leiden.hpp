// Communities by modularity, for what builds on them.
#pragma once

#include "external/node_file.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill {

inline auto fields_of(const LeidenOptions& o) { return std::tie(o.weighted, o.resolution, o.seed); }

struct Communities {
  NodeFile labels;  // each state begins with a Node that stands for its community
  double modularity;
};

// It calls Job::resume, and the job must end no round afterwards.
Communities find_communities(Analysis& job, const LeidenOptions& options);

}  // namespace graphmill
