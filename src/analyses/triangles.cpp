// The triangles that each node is in, in the simple undirected view. triangle_count.cpp has the method.

#include "analyses/triangles/triangle_count.hpp"

namespace graphmill {

Stats triangles(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("triangles", graph, options, settings);
  const States<Neighbourhood> counts = count_neighbourhoods(job, Links::edges);
  std::uint64_t corners = 0;
  counts.for_each([&](const Neighbourhood& around) { corners += around.links; });
  job.summarise("triangles", corners / 3);
  job.write(counts, {"triangles"}, rows, [](const Neighbourhood& around) { return around.links; });
  return job.finish();
}

}  // namespace graphmill
