#include <algorithm>

#include "analyses/every_way.hpp"
#include "analyses/shapes.hpp"

namespace graphmill::test {
namespace {

auto toposort_of(const Graph& graph, bool condense) {
  return [=](RowSink& rows, const Settings& settings) { return toposort(graph, {{}, condense}, rows, settings); };
}

// Whether a path of one edge or more leads from each node to each other.
std::vector<std::vector<bool>> reachability(const PlainGraph& plain) {
  std::vector<std::vector<bool>> reaches(plain.size(), std::vector<bool>(plain.size()));
  for (std::size_t source = 0; source < plain.size(); ++source) {
    for (std::vector<std::size_t> open{source}; !open.empty();) {
      const std::size_t node = open.back();
      open.pop_back();
      for (const PlainGraph::Arc& arc : plain.out[node]) {
        if (!reaches[source][arc.node]) open.push_back(arc.node);
        reaches[source][arc.node] = true;
      }
    }
  }
  return reaches;
}

// By Bellman and Ford's method. An edge on a cycle counts 0, and any other 1.
std::vector<double> longest_paths(const PlainGraph& plain) {
  const auto reaches = reachability(plain);
  std::vector<double> depths(plain.size());
  for (std::vector<double> before; before != depths;) {
    before = depths;
    for (std::size_t node = 0; node < plain.size(); ++node) {
      for (const PlainGraph::Arc& arc : plain.out[node]) {
        depths[arc.node] = std::max(depths[arc.node], depths[node] + (reaches[arc.node][node] ? 0 : 1));
      }
    }
  }
  return depths;
}

TestGraph without_cycles(TestGraph graph) {
  const auto rank = [](std::uint64_t id) { return id * 7919 % 100'003; };
  std::erase_if(graph.edges, [&](const TestEdge& edge) { return rank(edge.source) >= rank(edge.target); });
  graph.directed = true;
  return graph;
}

TEST_CASE("toposort gives the longest path to each node") {
  const Sandbox sandbox;
  const int shape = GENERATE(range(0, kShapes));
  const TestGraph input = shape < 2 ? shape_number(shape) : without_cycles(shape_number(shape));
  const Answer answer = roomy_and_cramped(sandbox, toposort_of(input.import(sandbox, sandbox.cramped()), false));
  const std::vector<double> depths = longest_paths(PlainGraph(input));
  CHECK(answer.table.column(1) == depths);
  CHECK(answer.summary<std::uint64_t>("largest_depth") == static_cast<std::uint64_t>(std::ranges::max(depths)));
}

TEST_CASE("toposort --condense counts a strong component as one node") {
  const Sandbox sandbox;
  TestGraph input = shape_number(GENERATE(range(0, kShapes)));
  input.edges.push_back({input.edges[9].target, input.edges[5].source});
  const Answer answer = roomy_and_cramped(sandbox, toposort_of(input.import(sandbox, sandbox.cramped()), true));
  CHECK(answer.table.column(1) == longest_paths(PlainGraph(input)));
}

TEST_CASE("toposort names a node on a cycle, and not one behind it") {
  const Sandbox sandbox;
  const auto [edges, words] = GENERATE(table<std::vector<TestEdge>, std::string>({
      {{{1, 50}, {50, 60}, {60, 50}, {60, 2}, {2, 70}, {70, 80}, {80, 70}}, "node 50 is on a cycle"},
      {{{1, 9}, {9, 9}, {9, 2}}, "node 9 has a self-loop"},
  }));
  const Graph graph = TestGraph{edges}.import(sandbox, sandbox.cramped());
  Table rows;
  CHECK_THROWS_AS(toposort(graph, {}, rows, sandbox.roomy()), InputError);
  CHECK_THROWS_WITH(toposort(graph, {}, rows, sandbox.cramped()),
                    Catch::Contains(words) && Catch::Contains("--condense"));
  CHECK(rows.columns.empty());
}

TEST_CASE("toposort resumes") {
  const Sandbox sandbox;
  TestGraph input = shuffled_chain(1, 3000);
  check_resumes(sandbox, 5, toposort_of(input.import(sandbox, sandbox.cramped()), false));
  for (std::size_t i = 0; i < 3000; i += 100) input.edges.push_back({input.edges[i + 9].target, input.edges[i].source});
  check_resumes(sandbox, 5, toposort_of(input.import(sandbox, sandbox.cramped()), true));
}

}  // namespace
}  // namespace graphmill::test
