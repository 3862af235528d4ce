// A graph at a glance, as one web page.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "graphmill/graph.hpp"

namespace graphmill {

struct ReportOptions {
  std::string title;                // if empty, the name of the graph's folder
  std::optional<bool> communities;  // if unset, they are found for up to ten million nodes and edges together
};

// Writes a self-contained HTML page to `path`, or to standard output if that is "-": the counts, the top nodes, a map
// of communities, and the distributions of degrees, hops, component sizes, weights and times. It appears whole or not
// at all, and is the same at any settings.
Stats write_report(const Graph& graph, const std::filesystem::path& path, const Settings& settings = {},
                   const ReportOptions& options = {});

}  // namespace graphmill
