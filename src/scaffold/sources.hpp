// The nodes that a user names in options.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/job.hpp"
#include "external/node_file.hpp"
#include "formats/id_list.hpp"

namespace graphmill {

// In id order, without repeats. Throws UsageError, naming `option`, for an unknown id.
std::vector<Vertex> find_nodes(Job& job, const std::vector<std::string>& ids, std::string_view option);

// Calls take(node, number) for each node that a table lists, in no order, with half the spare memory. With
// ListValue::target a row lists two. They are numbered from 0 as listed. Throws UsageError, with the line, for an
// unknown id.
void find_listed_nodes(Job& job, const std::filesystem::path& table, ListValue wanted,
                       const std::function<void(const Vertex& node, std::uint64_t number)>& take);

// Makes them active, so that a pass over the column sees them as Vertex::source.
void activate_nodes(NodeFile& states, std::vector<Vertex> nodes);

}  // namespace graphmill
