#include <limits>

#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

// Goes over all edges until none helps.
std::vector<double> plain_arrivals(const PlainGraph& graph, std::uint64_t source, double from, double until) {
  std::vector<double> arrival(graph.size(), kNever);
  arrival[graph.number(source)] = from;
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t node = 0; node < graph.size(); ++node) {
      for (const PlainGraph::Arc& arc : graph.out[node]) {
        if (arc.time < arrival[node] || arc.time > until || arc.time >= arrival[arc.node]) continue;
        arrival[arc.node] = arc.time;
        changed = true;
      }
    }
  }
  return arrival;
}

// Every one has an edge at the time -5, and none before.
TestGraph reach_input(int kind) {
  TestGraph graph = kind == 0 ? shuffled_chain(1, 500) : kind == 1 ? lattice(1, 20) : random_graph(kind, 400, 2500);
  graph.timed = true;
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const std::size_t stretch = i / 20;
    graph.edges[i].time = (kind < 2 ? static_cast<double>(stretch) : graph.edges[i].time) - 5;
  }
  return graph;
}

ReachOptions reach_from(std::uint64_t source) {
  ReachOptions options;
  options.sources = {std::to_string(source)};
  return options;
}

auto reach_of(const Graph& graph, const ReachOptions& options) {
  return [=](RowSink& rows, const Settings& settings) { return reach(graph, options, rows, settings); };
}

TEST_CASE("reach agrees with plain relaxation") {
  const Sandbox sandbox;
  const TestGraph input = reach_input(GENERATE(range(0, 5)));
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const PlainGraph plain(input);
  const std::uint64_t source = input.edges.front().source;
  ReachOptions options = reach_from(source);
  CHECK(roomy_and_cramped(sandbox, reach_of(graph, options)).table.column(1) ==
        plain_arrivals(plain, source, -5, kNever));

  options.from = -5.5;
  options.until = 12;
  options.reached_only = true;
  std::vector<double> expected = plain_arrivals(plain, source, -5.5, 12);
  std::erase(expected, kNever);
  const Answer answer = roomy_and_cramped(sandbox, reach_of(graph, options));
  CHECK(answer.table.column(1) == expected);
  CHECK(answer.summary<std::uint64_t>("reached") == expected.size());
}

TEST_CASE("reach refuses what it cannot answer") {
  const Sandbox sandbox;
  TestGraph input{{{1, 2}}};
  Table table;
  CHECK_THROWS_WITH(reach(input.import(sandbox, sandbox.roomy()), reach_from(1), table, sandbox.roomy()),
                    "reach needs a time on each edge, and this graph has none; import it with --time-column");
  input.timed = true;
  const Graph graph = input.import(sandbox, sandbox.roomy());
  CHECK_THROWS_AS(reach(graph, {}, table, sandbox.roomy()), UsageError);
  CHECK_THROWS_AS(reach(graph, reach_from(3), table, sandbox.roomy()), UsageError);
  ReachOptions backwards = reach_from(1);
  backwards.from = 2;
  backwards.until = 1;
  CHECK_THROWS_AS(reach(graph, backwards, table, sandbox.roomy()), UsageError);
}

TEST_CASE("reach resumes") {
  const Sandbox sandbox;
  const TestGraph input = reach_input(2);
  check_resumes(sandbox, 2, reach_of(input.import(sandbox, sandbox.cramped()), reach_from(input.edges.front().source)));
}

}  // namespace
}  // namespace graphmill::test
