// The local clustering coefficient: the distinct arcs among a node's k distinct in- and out-neighbours, over k(k-1).
// Each such arc closes a triangle, so triangle_count.cpp has the method.
#include "analyses/triangles/triangle_count.hpp"

namespace graphmill {
namespace {

double clustering(const Neighbourhood& around) {
  if (around.links == 0) return 0;
  return static_cast<double>(around.links) / static_cast<double>(around.neighbours * (around.neighbours - 1));
}

}  // namespace

Stats lcc(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("lcc", graph, options, settings);
  const NodeColumn<Neighbourhood> counts = count_neighbourhoods(job, Links::arcs);
  // Exact, so that it does not depend on how the nodes are numbered.
  const Fixed sum = counts.fold([](const Neighbourhood& around) { return Fixed(clustering(around)); }, std::plus{});
  job.summarise("average_clustering", sum.real() / static_cast<double>(job.nodes()));
  job.write(counts, {"lcc"}, rows, &clustering);
  return job.finish();
}

}  // namespace graphmill
