// A graph at a glance, as one web page.
#pragma once

#include <filesystem>

#include "graphmill/graph.hpp"

namespace graphmill {

// Writes a self-contained HTML page to `path`, or to standard output if that is "-": the counts, the distributions of
// degrees, component sizes and hops, and the top nodes. It appears whole or not at all, and is the same at any
// settings.
Stats write_report(const Graph& graph, const std::filesystem::path& path, const Settings& settings = {});

}  // namespace graphmill
