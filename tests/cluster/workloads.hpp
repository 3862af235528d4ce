// Every analysis that can be spread, with the options that take other paths.
#pragma once

#include <map>
#include <string>

#include "cluster/thread_ranks.hpp"

namespace graphmill::test {

// The graph has weights and times, and nodes with the ids `source` and `target`.
std::map<std::string, AnalysisCall> spread_workloads(const Graph& graph, std::uint64_t source, std::uint64_t target);

}  // namespace graphmill::test
