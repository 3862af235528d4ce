#include <map>
#include <numeric>
#include <random>

#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

// Kosaraju's algorithm.
std::vector<double> plain_strong_components(const PlainGraph& graph) {
  std::vector<bool> seen(graph.size());
  const auto visit = [&](const auto& self, const auto& arcs, std::size_t node, std::vector<std::size_t>& done) -> void {
    if (seen[node]) return;
    seen[node] = true;
    for (const PlainGraph::Arc& arc : arcs[node]) self(self, arcs, arc.node, done);
    done.push_back(node);
  };
  std::vector<std::size_t> order;
  for (std::size_t node = 0; node < graph.size(); ++node) visit(visit, graph.out, node, order);
  seen.assign(graph.size(), false);
  std::vector<double> labels(graph.size());
  for (; !order.empty(); order.pop_back()) {
    std::vector<std::size_t> members;
    visit(visit, graph.in, order.back(), members);
    std::sort(members.begin(), members.end());
    for (const std::size_t member : members) labels[member] = static_cast<double>(graph.ids[members[0]]);
  }
  return labels;
}

// Cycles of `size` nodes, each with `chords` more random edges within it and `links` edges to later cycles.
TestGraph linked_cycles(std::uint64_t cycles, std::uint64_t size, unsigned chords, unsigned links,
                        bool shuffled = true) {
  std::mt19937_64 random(cycles + size);
  std::vector<std::uint64_t> ids(cycles * size);
  std::iota(ids.begin(), ids.end(), 0);
  if (shuffled) std::shuffle(ids.begin(), ids.end(), random);
  const auto any_of = [&](std::uint64_t cycle) { return ids[cycle * size + random() % size]; };
  TestGraph graph;
  for (std::uint64_t cycle = 0; cycle < cycles; ++cycle) {
    for (std::uint64_t i = 0; i < size; ++i)
      graph.edges.push_back({ids[cycle * size + i], ids[cycle * size + (i + 1) % size]});
    for (unsigned i = 0; i < chords; ++i) graph.edges.push_back({any_of(cycle), any_of(cycle)});
    for (unsigned i = 0; i < links && cycle + 1 < cycles; ++i) {
      graph.edges.push_back({any_of(cycle), any_of(i == 0 ? cycle + 1 : cycle + 1 + random() % (cycles - cycle - 1))});
    }
  }
  return graph;
}

// A chain in which each node points to the next `width`.
TestGraph shuffled_band(std::uint64_t nodes, std::size_t width) {
  const std::vector<TestEdge> chain = shuffled_chain(2, nodes).edges;
  TestGraph graph;
  for (std::size_t i = 0; i < chain.size(); ++i) {
    for (std::size_t j = i; j < std::min(i + width, chain.size()); ++j)
      graph.edges.push_back({chain[i].source, chain[j].target});
  }
  return graph;
}

TestGraph scc_input(int kind) {
  switch (kind) {
    case 0:
      return shuffled_chain(1, 1500);
    case 1:
      return linked_cycles(1, 1500, 0, 0);
    case 2:
      return linked_cycles(700, 2, 0, 1);
    case 3:
      return linked_cycles(500, 3, 0, 1, false);
    case 4:
      return linked_cycles(12, 80, 400, 20);  // too dense to bypass, and none is a giant
    case 5:
      return linked_cycles(250, 4, 6, 12);
    case 6:
      return linked_cycles(600, 1, 0, 6);  // self-loops on an acyclic graph
    case 7:
      return {{{4, 4}}};
    case 8:
      return random_graph(2, 300, 300);  // undirected
    case 9:
      return linked_cycles(400, 4, 30, 1);  // as thin as a chain, with many edges a node
    case 10:
      return shuffled_band(900, 3);
    default:
      return random_graph(2 * kind + 1, 900, 600 * (kind - 9));
  }
}

auto scc_of(const Graph& graph) {
  return [=](RowSink& rows, const Settings& settings) { return scc(graph, {}, rows, settings); };
}

TEST_CASE("scc agrees with Kosaraju's algorithm") {
  const Sandbox sandbox;
  const int kind = GENERATE(range(0, 16));
  CAPTURE(kind);
  const TestGraph input = scc_input(kind);
  const Answer answer = roomy_and_cramped(sandbox, scc_of(input.import(sandbox, sandbox.cramped())));
  const std::vector<double> expected = plain_strong_components(PlainGraph(input));
  CHECK(answer.table.column(1) == expected);
  std::map<double, std::uint64_t> sizes;
  std::uint64_t largest = 0;
  for (const double label : expected) largest = std::max(largest, ++sizes[label]);
  CHECK(answer.summary<std::uint64_t>("components") == sizes.size());
  CHECK(answer.summary<std::uint64_t>("largest_component") == largest);
}

TEST_CASE("scc takes few rounds on chains and cycles that do not fit in memory") {
  const Sandbox sandbox;
  const Graph graph = scc_input(GENERATE(range(0, 4))).import(sandbox, sandbox.cramped());
  Table table;
  const std::size_t rounds = scc(graph, {}, table, sandbox.cramped()).rounds.size();
  CHECK(rounds > 4);
  CHECK(rounds < 30);
}

TEST_CASE("scc resumes at every stage") {
  const Sandbox sandbox;
  const bool thin = GENERATE(true, false);
  const TestGraph input = thin ? linked_cycles(200, 2, 0, 1) : linked_cycles(5, 60, 400, 10);
  check_resumes(sandbox, 1, scc_of(input.import(sandbox, sandbox.cramped())));
}

}  // namespace
}  // namespace graphmill::test
