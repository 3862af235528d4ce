// The local clustering coefficient: the distinct arcs among a node's k distinct in- and out-neighbours, over k(k-1).
// Each such arc closes a triangle, so triangle_count.cpp has the method.
#include "analyses/triangles/triangle_count.hpp"
#include "engine/node_access.hpp"
#include "results/results.hpp"

namespace graphmill {
namespace {

double clustering(const Neighbourhood& around) {
  if (around.links == 0) return 0;
  return static_cast<double>(around.links) / static_cast<double>(around.neighbours * (around.neighbours - 1));
}

// Summed exactly, so that it does not depend on how the nodes are numbered.
double average_clustering(const NodeFile& counts) {
  NodeReader<Neighbourhood> reader(counts);
  Fixed sum;
  for (Node node = 0; node < counts.nodes(); ++node) sum = sum + Fixed(clustering(reader[node]));
  return sum.real() / static_cast<double>(counts.nodes());
}

}  // namespace

Stats lcc(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Job job(graph, settings, "lcc");
  const NodeFile counts = count_neighbourhoods(job, Links::arcs);
  job.context().summarise("average_clustering", average_clustering(counts));
  const auto fill = [](const void* state, Cell* cells) {
    cells[0] = clustering(*static_cast<const Neighbourhood*>(state));
    return true;
  };
  write_node_rows(job.context(), job.store(), counts, {.columns = {"lcc"}, .fill = fill}, options, rows);
  return job.finish();
}

}  // namespace graphmill
