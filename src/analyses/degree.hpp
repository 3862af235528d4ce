// Degrees, for analyses that build on them.
#pragma once

#include <cstdint>

#include "engine/job.hpp"
#include "engine/node_file.hpp"

namespace graphmill {

// Arcs as they are stored, so the two are equal in an undirected graph.
struct InAndOut {
  std::uint64_t in;
  std::uint64_t out;
};

// Fills an unwritten file of InAndOut, with all spare memory. It reports arcs as its progress.
void count_degrees(Job& job, NodeFile& degrees);

}  // namespace graphmill
