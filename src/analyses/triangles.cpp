// The triangles that each node is in, in the simple undirected view. triangle_count.cpp has the method.

#include "analyses/triangles/triangle_count.hpp"

namespace graphmill {

Stats triangles(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("triangles", graph, options, settings);
  const NodeColumn<Neighbourhood> counts = count_neighbourhoods(job, Links::edges);
  const std::uint64_t corners = counts.fold([](const Neighbourhood& around) { return around.links; }, std::plus{});
  job.summarise("triangles", corners / 3);
  job.write(counts, {"triangles"}, rows, [](const Neighbourhood& around) { return around.links; });
  return job.finish();
}

}  // namespace graphmill
