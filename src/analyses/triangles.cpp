// The triangles that each node is in, in the simple undirected view. triangle_count.cpp has the method.
#include "analyses/results.hpp"
#include "analyses/triangle_count.hpp"
#include "engine/node_access.hpp"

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
  const auto fill = [](const void* state, Cell* cells) {
    cells[0] = static_cast<const Neighbourhood*>(state)->links;
    return true;
  };
  write_node_rows(job.context(), job.store(), counts, {.columns = {"triangles"}, .fill = fill}, options, rows);
  return job.finish();
}

}  // namespace graphmill
