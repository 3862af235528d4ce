#include <algorithm>

#include "analyses/every_way.hpp"
#include "analyses/shapes.hpp"

namespace graphmill::test {
namespace {

auto bridges_of(const Graph& graph) {
  return [=](RowSink& rows, const Settings& settings) { return bridges(graph, {}, rows, settings); };
}

// Tarjan's method: a tree edge is a bridge if nothing below it leads back above it.
struct BridgeSearch {
  explicit BridgeSearch(const PlainGraph& graph)
      : plain(graph), neighbours(simple_neighbours(graph)), order(graph.size()) {
    for (std::size_t root = 0; root < plain.size(); ++root) {
      if (order[root] == 0) lowest_reached(root, root);
    }
    std::ranges::sort(found);
  }

  std::size_t lowest_reached(std::size_t node, std::size_t parent) {
    std::size_t lowest = order[node] = ++visited;
    for (const std::size_t other : neighbours[node]) {
      if (other != parent) lowest = std::min(lowest, order[other] != 0 ? order[other] : lowest_reached(other, node));
    }
    if (node != parent && lowest == order[node]) {
      found.push_back({static_cast<double>(plain.ids[std::min(node, parent)]),
                       static_cast<double>(plain.ids[std::max(node, parent)])});
    }
    return lowest;
  }

  const PlainGraph& plain;
  NeighbourSets neighbours;
  std::vector<std::size_t> order;
  std::size_t visited = 0;
  std::vector<std::vector<double>> found;
};

TEST_CASE("bridges agrees with a depth-first search") {
  const Sandbox sandbox;
  TestGraph input = shape_number(GENERATE(range(0, kShapes)));
  if (GENERATE(false, true)) input.edges.push_back({input.edges[140].target, input.edges[20].source});
  const Answer answer = roomy_and_cramped(sandbox, bridges_of(input.import(sandbox, sandbox.cramped())));
  const PlainGraph plain(input);
  const BridgeSearch search(plain);
  CHECK(answer.table.columns == std::vector<std::string>{"source", "target"});
  CHECK(answer.table.rows == search.found);
  CHECK(answer.summary<std::uint64_t>("bridges") == search.found.size());
}

TEST_CASE("bridges resumes") {
  const Sandbox sandbox;
  check_resumes(sandbox, 2, bridges_of(random_graph(1, 2000, 2200).import(sandbox, sandbox.cramped())));
}

}  // namespace
}  // namespace graphmill::test
