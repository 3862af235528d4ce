// The nodes that a user names in options.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/job.hpp"
#include "engine/node_file.hpp"

namespace graphmill {

// In id order, without repeats. Throws UsageError, naming `option`, for an unknown id.
std::vector<Vertex> find_nodes(Job& job, const std::vector<std::string>& ids, std::string_view option);

// Makes them active, so that a sweep() sees them as Vertex::source.
void activate_nodes(NodeFile& states, std::vector<Vertex> nodes);

}  // namespace graphmill
