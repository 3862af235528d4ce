// A small run of each kind, for faults to strike.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "graphmill/analyses.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {

// Names inside the sandbox.
inline constexpr std::string_view kGraphName = "graph";
inline constexpr std::string_view kResultName = "result.tsv";

struct Workload {
  std::string name;
  // Puts in the sandbox what the run needs. Another seed gives another graph of the same nodes.
  std::function<void(const Sandbox&, std::uint64_t seed)> prepare;
  std::function<Stats(const Sandbox&, const Settings&)> run;
  // Whether it makes the graph. Otherwise it writes the result.
  bool imports = false;
};

std::vector<Workload> import_workloads();
// One for each analysis, and export.
std::vector<Workload> reading_workloads();
std::vector<Workload> all_workloads();
// Groups of workloads that differ only in one option each from the first of their group.
std::vector<std::vector<Workload>> option_variants();

}  // namespace graphmill::test
