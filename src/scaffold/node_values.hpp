// A number for each node that a file lists, as the seeds' shares or an earlier result give them. The file may list
// more nodes than fit in memory.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "engine/job.hpp"
#include "external/node_file.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill {

// As Analysis::read_values.
NodeValues read_node_values(Job& job, const NodeValueSource& source, NodeFile& values);

}  // namespace graphmill
