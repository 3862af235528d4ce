#include <map>

#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

std::vector<double> plain_communities(const PlainGraph& graph, bool directed, std::uint64_t iterations) {
  std::vector<double> labels(graph.ids.begin(), graph.ids.end());
  for (; iterations > 0; --iterations) {
    const std::vector<double> before = labels;
    for (std::size_t node = 0; node < graph.size(); ++node) {
      std::map<double, int> votes;
      for (const PlainGraph::Arc& arc : graph.out[node]) ++votes[before[arc.node]];
      for (const PlainGraph::Arc& arc : graph.in[node]) votes[before[arc.node]] += directed ? 1 : 0;
      const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
      labels[node] = std::max_element(votes.begin(), votes.end(), fewer)->first;
    }
  }
  return labels;
}

auto cdlp_of(const Graph& graph, std::uint64_t iterations) {
  return [=](RowSink& rows, const Settings& settings) { return cdlp(graph, {{}, iterations}, rows, settings); };
}

TEST_CASE("cdlp agrees with a plain count of votes") {
  const Sandbox sandbox;
  const int kind = GENERATE(range(0, 5));
  const TestGraph input = kind == 0 ? lattice(1, 15) : random_graph(kind, 400, kind < 3 ? 2000 : 500);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  for (const std::uint64_t iterations : {0, 1, 7}) {
    const Answer answer = roomy_and_cramped(sandbox, cdlp_of(graph, iterations));
    const std::vector<double> expected = plain_communities(PlainGraph(input), input.directed, iterations);
    CHECK(answer.table.column(1) == expected);
    std::map<double, std::uint64_t> sizes;
    std::uint64_t largest = 0;
    for (const double label : expected) largest = std::max(largest, ++sizes[label]);
    CHECK(answer.summary<std::uint64_t>("communities") == sizes.size());
    CHECK(answer.summary<std::uint64_t>("largest_community") == largest);
  }
}

TEST_CASE("cdlp stops early when labels settle, and not when they swap") {
  const Sandbox sandbox;
  const Graph triangle = TestGraph{{{1, 2}, {2, 3}, {3, 1}}}.import(sandbox, sandbox.roomy());
  CHECK(roomy_and_cramped(sandbox, cdlp_of(triangle, 50)).stats.rounds.size() == 3);
  const Graph pair = TestGraph{{{1, 2}}}.import(sandbox, sandbox.roomy());
  CHECK(roomy_and_cramped(sandbox, cdlp_of(pair, 11)).table.column(1) == std::vector<double>{2, 1});
}

TEST_CASE("cdlp resumes") {
  const Sandbox sandbox;
  check_resumes(sandbox, 2, cdlp_of(lattice(1, 12).import(sandbox, sandbox.cramped()), 7));
}

}  // namespace
}  // namespace graphmill::test
