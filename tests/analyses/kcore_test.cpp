#include <set>

#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

// Removes a node of least degree, again and again.
std::vector<double> plain_cores(const PlainGraph& graph) {
  std::vector<std::set<std::size_t>> neighbours(graph.size());
  for (std::size_t node = 0; node < graph.size(); ++node) {
    for (const PlainGraph::Arc& arc : graph.out[node]) {
      if (arc.node == node) continue;
      neighbours[node].insert(arc.node);
      neighbours[arc.node].insert(node);
    }
  }
  std::set<std::pair<std::size_t, std::size_t>> left;
  for (std::size_t node = 0; node < graph.size(); ++node) left.emplace(neighbours[node].size(), node);
  std::vector<double> cores(graph.size());
  for (std::size_t level = 0; !left.empty();) {
    const auto [degree, node] = left.extract(left.begin()).value();
    level = std::max(level, degree);
    cores[node] = static_cast<double>(level);
    for (const std::size_t other : neighbours[node]) {
      left.erase({neighbours[other].size(), other});
      neighbours[other].erase(node);
      left.emplace(neighbours[other].size(), other);
    }
  }
  return cores;
}

TestGraph kcore_input(int kind) {
  if (kind == 0) return shuffled_chain(1, 700);
  if (kind == 1) return lattice(1, 25);
  if (kind == 2) return {{{5, 5}}};
  if (kind > 3) return random_graph(kind, 500, kind < 6 ? 6000 : 800);
  TestGraph cliques;  // with levels left out between them
  for (const std::uint64_t size : {2, 9, 10, 70}) {
    for (std::uint64_t pair = 0; pair < size * size; ++pair)
      cliques.edges.push_back({100 * size + pair / size, 100 * size + pair % size});
  }
  return cliques;
}

auto kcore_of(const Graph& graph) {
  return [=](RowSink& rows, const Settings& settings) { return kcore(graph, {}, rows, settings); };
}

TEST_CASE("kcore agrees with removing one node at a time") {
  const Sandbox sandbox;
  const TestGraph input = kcore_input(GENERATE(range(0, 8)));
  const Answer answer = roomy_and_cramped(sandbox, kcore_of(input.import(sandbox, sandbox.cramped())));
  const std::vector<double> expected = plain_cores(PlainGraph(input));
  CHECK(answer.table.column(1) == expected);
  CHECK(static_cast<double>(answer.summary<std::uint64_t>("largest_core")) ==
        *std::max_element(expected.begin(), expected.end()));
}

TEST_CASE("kcore follows a slow cascade in fewer rounds than it has steps") {
  const Sandbox sandbox;
  const TestGraph input = lattice(1, 60);
  const Answer answer = roomy_and_cramped(sandbox, kcore_of(input.import(sandbox, sandbox.roomy())));
  CHECK(answer.table.column(1) == plain_cores(PlainGraph(input)));
  CHECK(answer.stats.rounds.size() <= 6);
}

TEST_CASE("kcore resumes") {
  const Sandbox sandbox;
  check_resumes(sandbox, 3, kcore_of(random_graph(1, 300, 1500).import(sandbox, sandbox.cramped())));
}

}  // namespace
}  // namespace graphmill::test
