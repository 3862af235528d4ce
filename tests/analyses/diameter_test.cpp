#include "analyses/diameter.hpp"

#include <cmath>
#include <numeric>

#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

// The ordered pairs of different nodes that are within 0, 1, 2, ... hops, by a search from every node.
std::vector<double> plain_hop_counts(const PlainGraph& graph) {
  std::vector<double> pairs{0};
  for (std::size_t source = 0; source < graph.size(); ++source) {
    std::vector<std::size_t> hops(graph.size(), graph.size());
    std::vector<std::size_t> queue{source};
    hops[source] = 0;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const auto* arcs : {&graph.out[queue[next]], &graph.in[queue[next]]}) {
        for (const PlainGraph::Arc& arc : *arcs) {
          if (hops[arc.node] != graph.size()) continue;
          hops[arc.node] = hops[queue[next]] + 1;
          queue.push_back(arc.node);
          pairs.resize(std::max(pairs.size(), hops[arc.node] + 1));
          ++pairs[hops[arc.node]];
        }
      }
    }
  }
  std::partial_sum(pairs.begin(), pairs.end(), pairs.begin());
  return pairs;
}

// All are small enough for the sample to hold every node.
TestGraph diameter_input(int kind) {
  if (kind == 0) return shuffled_chain(1, 140);
  if (kind == 1) return lattice(1, 10);
  if (kind == 2) return {{{1, 2}}};
  if (kind > 4) return random_graph(kind, 200, kind < 8 ? 150 : 350);
  TestGraph graph;
  if (kind == 3) {
    for (std::uint64_t node = 0; node < 21; ++node) graph.edges.push_back({node, (node + 1) % 21});
  } else {
    // The longest path is in neither the largest component nor the one with the hub.
    for (std::uint64_t node = 1; node < 40; ++node) graph.edges.push_back({0, node});
    for (std::uint64_t node = 100; node < 260; ++node) graph.edges.push_back({node, node / 4 * 4 + (node + 1) % 4});
    for (std::uint64_t node = 300; node < 305; ++node) graph.edges.push_back({node + 1, node});
  }
  return graph;
}

auto diameter_of(const Graph& graph, const DiameterOptions& options = {}) {
  return [=](RowSink& rows, const Settings& settings) { return diameter(graph, options, rows, settings); };
}

TEST_CASE("diameter agrees with a search from every node") {
  const Sandbox sandbox;
  const int kind = GENERATE(range(0, 10));
  CAPTURE(kind);
  const TestGraph input = diameter_input(kind);
  const Answer answer = roomy_and_cramped(sandbox, diameter_of(input.import(sandbox, sandbox.cramped())));
  const std::vector<double> within = plain_hop_counts(PlainGraph(input));
  const auto enough = std::lower_bound(within.begin(), within.end(), 0.9 * within.back());
  const double effective =
      static_cast<double>(enough - within.begin()) - (*enough - 0.9 * within.back()) / (*enough - enough[-1]);
  CHECK(answer.table.texts == std::vector<std::string>{"diameter", "effective_diameter"});
  CHECK(answer.table.rows[0][1] == static_cast<double>(within.size() - 1));
  CHECK(std::abs(answer.table.rows[1][1] - effective) < 1e-9);
  if (kind != 3) CHECK(answer.summary<std::uint64_t>("searches") < 30);
}

TEST_CASE("diameter's bounds hold, and close in with each search") {
  const Sandbox sandbox;
  const TestGraph input = diameter_input(GENERATE(3, 8));
  const Graph graph = input.import(sandbox, sandbox.roomy());
  const std::uint64_t exact = plain_hop_counts(PlainGraph(input)).size() - 1;
  std::uint64_t gap = exact;
  for (const std::uint64_t searches : {1, 2, 3, 100}) {
    Answer answer;
    answer.stats = diameter(graph, {searches}, answer.table, sandbox.roomy());
    const auto lower = answer.summary<std::uint64_t>("lower_bound");
    const auto upper = answer.summary<std::uint64_t>("upper_bound");
    CHECK(lower <= exact);
    CHECK(upper >= exact);
    CHECK(upper - lower <= gap);
    gap = upper - lower;
    CHECK((answer.table.texts[0] == "diameter") == (gap == 0));
  }
  CHECK(gap == 0);
  Table table;
  CHECK_THROWS_AS(diameter(graph, {0}, table, sandbox.roomy()), UsageError);
}

TEST_CASE("diameter is 0 where no two nodes are connected") {
  const Sandbox sandbox;
  const Graph graph = TestGraph{{{1, 1}, {2, 2}}, GENERATE(true, false)}.import(sandbox, sandbox.roomy());
  CHECK(roomy_and_cramped(sandbox, diameter_of(graph)).table.column(1) == std::vector<double>{0, 0});
}

TEST_CASE("hops are counted in wider steps on a very long chain", "[large]") {
  constexpr std::uint64_t kLength = 9000;
  const Sandbox sandbox;
  const HopFigures found =
      measure_distances(shuffled_chain(1, kLength + 1).import(sandbox, sandbox.roomy()), {}, sandbox.roomy());
  CHECK(found.upper_bound == kLength);
  CHECK(found.hops_a_step > 1);
  CHECK(found.shares.back() == 1);
  CHECK(std::abs(found.effective_diameter / kLength - (1 - std::sqrt(0.1))) < 0.03);
}

TEST_CASE("diameter resumes") {
  const Sandbox sandbox;
  const bool deep = GENERATE(true, false);
  check_resumes(sandbox, deep ? 61 : 3, diameter_of(diameter_input(deep ? 0 : 8).import(sandbox, sandbox.cramped())));
}

}  // namespace
}  // namespace graphmill::test
