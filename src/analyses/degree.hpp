// Degrees, for analyses that build on them.
#pragma once

#include <cstdint>

#include "engine/job.hpp"
#include "external/node_file.hpp"

namespace graphmill {

// Arcs as they are stored, so the two are equal in an undirected graph.
struct InAndOut {
  std::uint64_t in;
  std::uint64_t out;
};

// Fills a new column, with all spare memory. It reports arcs as its progress.
void count_degrees(Job& job, NodeColumn<InAndOut>& degrees);

}  // namespace graphmill
