// The triangles that each node is in, in the simple undirected view. triangle_count.cpp has the method.
#include <cstddef>

#include "analyses/triangles/triangle_count.hpp"
#include "engine/node_access.hpp"
#include "results/results.hpp"

namespace graphmill {
namespace {

std::uint64_t total_triangles(const NodeFile& counts) {
  NodeReader<Neighbourhood> reader(counts);
  std::uint64_t corners = 0;
  for (Node node = 0; node < counts.nodes(); ++node) corners += reader[node].links;
  return corners / 3;
}

}  // namespace

Stats triangles(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Job job(graph, settings, "triangles");
  const NodeFile counts = count_neighbourhoods(job, Links::edges);
  job.context().summarise("triangles", total_triangles(counts));
  static_assert(offsetof(Neighbourhood, links) == 0);
  write_node_rows(job.context(), job.store(), counts, one_column<std::uint64_t>("triangles"), options, rows);
  return job.finish();
}

}  // namespace graphmill
