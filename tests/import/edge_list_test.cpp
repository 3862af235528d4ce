// Edges from memory.
#include "graphmill/edge_list.hpp"

#include <limits>

#include "graphmill/error.hpp"
#include "import/sample.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

TEST_CASE("edges from memory give the graph that their file does") {
  const std::uint64_t seed = GENERATE(range(0, 10));
  CAPTURE(seed);
  const Sandbox box;
  Sample sample = Sample::random(seed, static_cast<Ids>(seed % 5), 800);
  sample.weighted = seed % 2 == 0;
  sample.timed = seed % 3 == 0;
  sample.options.directed = seed % 4 != 0;
  sample.options.bipartite = seed > 7;
  const bool named = std::exchange(sample.options.ids, IdKind::automatic) == IdKind::string;
  const auto list = [&](EdgeWriter& edges) {
    for (const auto& [source, target, weight, time] : sample.edges) {
      if (named) edges.add_edge(source, target, weight, time);
      if (!named) edges.add_edge(std::stoull(source), std::stoull(target), weight, time);
    }
    for (std::size_t i = 0; i < sample.listed.size(); ++i) {
      edges.add_node((sample.options.bipartite && i % 2 != 0 ? "right:" : "") + sample.listed[i]);
    }
  };
  const EdgeList edges{named, sample.weighted, sample.timed, list};
  const Graph graph = import_edges(edges, seed % 2 == 0 ? "" : box.path("g"), sample.options, box.cramped()).graph;
  sample.options.ids = named ? IdKind::string : IdKind::integer;
  sample.check(graph, box);
  CHECK(graph.info().fingerprint == sample.import(box, box.cramped()).graph.info().fingerprint);
  CHECK(Graph::is_at(box.path("g")) == (seed % 2 != 0));
}

TEST_CASE("a bad edge from memory is refused by its position, and nothing is written") {
  const Sandbox box;
  const auto refuse = [&](const std::function<void(EdgeWriter&)>& list, const std::string& words) {
    CHECK_THROWS_WITH(import_edges({.weighted = true, .list = list}, box.path("g"), {}, box.roomy()),
                      Catch::Contains(words));
    CHECK_FALSE(exists(box.path("g")));
  };
  refuse([](EdgeWriter&) {}, "is empty");
  refuse([](EdgeWriter& edges) { edges.add_edge("1", "b"); }, "edge 1 of the list");
  refuse(
      [](EdgeWriter& edges) {
        edges.add_edge(0, 0);
        edges.add_edge(1, 2, std::numeric_limits<double>::quiet_NaN());
      },
      "edge 2 of the list");
}

}  // namespace
}  // namespace graphmill::test
