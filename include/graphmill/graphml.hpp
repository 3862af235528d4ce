// Exporting a graph together with what is known of its nodes.
#pragma once

#include <filesystem>
#include <vector>

#include "graphmill/graph.hpp"

namespace graphmill {

// As export_graph(), and the nodes get the other columns of the tables, as rows do for RowOptions::with. Throws
// UsageError if there are tables and `path` is not GraphML.
Stats export_with_tables(const Graph& graph, const std::filesystem::path& path,
                         const std::vector<std::filesystem::path>& with, const Settings& settings = {});

}  // namespace graphmill
