// The graph of the largest communities: each is one node, and the edges between two of them add up.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "engine/job.hpp"
#include "external/node_file.hpp"

namespace graphmill::report {

struct Community {
  std::uint32_t label = 0;
  std::uint64_t nodes = 0;
  std::string hub = {};  // the name of its member with the most edges, not yet escaped

  auto saved_parts() { return std::tie(label, nodes, hub); }
};

struct FoldedGraph {
  std::vector<Community> communities;  // the largest first
  std::vector<std::uint64_t> counts;   // a symmetric matrix, by rows

  // In either direction. With a == b, those inside the community.
  [[nodiscard]] std::uint64_t edges(std::size_t a, std::size_t b) const { return counts[a * communities.size() + b]; }

  auto saved_parts() { return std::tie(communities, counts); }
};

// Each of `labels` begins with a node's 32-bit label. It finds the hubs, and takes all spare memory.
FoldedGraph fold(Job& job, const NodeFile& labels, std::vector<Community> largest);

}  // namespace graphmill::report
