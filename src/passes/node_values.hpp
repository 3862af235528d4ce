// A number for each node that a file lists, as the seeds' shares or an earlier result give them. The file may list
// more nodes than fit in memory.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "engine/job.hpp"
#include "engine/node_file.hpp"

namespace graphmill {

struct NodeValueSource {
  std::filesystem::path file;          // may be empty
  std::span<const std::string> ids{};  // more nodes, without values
  std::string_view option{};           // that gave `ids`
  bool skips_unknown = false;          // or else a node that the graph lacks is a UsageError
};

struct NodeValues {
  std::uint64_t nodes = 0;  // that are now active
  double greatest = 0;
  bool given = false;  // whether the file has a column of values
};

// `values` has a double for each node, all zero and idle. Each listed node becomes active and holds its value: the sum
// of those listed for it, which are 0 or more, or 1 if there is none. All this joins the job's identity.
NodeValues read_node_values(Job& job, const NodeValueSource& source, NodeFile& values);

}  // namespace graphmill
