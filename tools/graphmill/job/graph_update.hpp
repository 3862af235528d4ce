// Brings a job's graph up to date with the least work: none, adding the new inputs to it, or a whole import.
//
// The record holds the inputs together with a digest of the graph that they made. So if a run dies between publishing a
// graph and recording it, the next finds a graph that it does not know, and imports afresh. Nothing is added twice.
#pragma once

#include <functional>
#include <set>

#include "console.hpp"
#include "job/job_file.hpp"
#include "job/record.hpp"

namespace graphmill::command {

// Calls `perform` on the import that is needed, if any, and records the graph. Returns whether one was.
bool update_graph(const JobFile& job, JobRecord& record, Console& console,
                  const std::function<void(const Request& import)>& perform);

struct GraphPlan {
  std::string work;               // and its reason; empty if the graph is up to date
  std::filesystem::path same_as;  // a graph that has the contents that it would have, if one is known
};

// What update_graph() would do. It writes nothing.
GraphPlan plan_graph(const JobFile& job, JobRecord& record, Console& console);

// The next update is then a whole import.
void forget_graph(JobRecord& record);

// Of the record.
std::set<std::string> graph_entries();

}  // namespace graphmill::command
