#include <cmath>
#include <numeric>

#include "analyses/every_way.hpp"
#include "analyses/shapes.hpp"

namespace graphmill::test {
namespace {

auto hits_of(const Graph& graph, const HitsOptions& options) {
  return [=](RowSink& rows, const Settings& settings) { return hits(graph, options, rows, settings); };
}

// Each node's sum over its arcs' other ends, as a share of all such sums.
std::vector<double> shares_gathered(const std::vector<std::vector<PlainGraph::Arc>>& arcs,
                                    const std::vector<double>& scores) {
  std::vector<double> sums(scores.size());
  for (std::size_t node = 0; node < sums.size(); ++node) {
    for (const PlainGraph::Arc& arc : arcs[node]) sums[node] += scores[arc.node];
  }
  const double total = std::accumulate(sums.begin(), sums.end(), 0.0);
  for (double& sum : sums) sum /= total;
  return sums;
}

double l1_distance(const std::vector<double>& a, const std::vector<double>& b) {
  REQUIRE(a.size() == b.size());
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus{},
                            [](double x, double y) { return std::abs(x - y); });
}

TEST_CASE("hits agrees with plain power iteration") {
  const Sandbox sandbox;
  const TestGraph input = shape_number(GENERATE(range(0, kShapes)));
  const Answer answer = roomy_and_cramped(sandbox, hits_of(input.import(sandbox, sandbox.cramped()), {{}, 5}));
  const PlainGraph plain(input);
  std::vector<double> hubs(plain.size(), 1);
  std::vector<double> authorities;
  double change = 0;
  for (int iteration = 0; iteration < 5; ++iteration) {
    const std::vector<double> old_authorities = std::exchange(authorities, shares_gathered(plain.in, hubs));
    const std::vector<double> old_hubs = std::exchange(hubs, shares_gathered(plain.out, authorities));
    if (iteration > 0) change = l1_distance(hubs, old_hubs) + l1_distance(authorities, old_authorities);
  }
  CHECK(answer.table.columns == std::vector<std::string>{"node", "hub", "authority"});
  CHECK(l1_distance(answer.table.column(1), hubs) < 1e-12);
  CHECK(l1_distance(answer.table.column(2), authorities) < 1e-12);
  CHECK(answer.summary<double>("change") == Approx(change).margin(1e-12));
  CHECK(answer.summary<std::uint64_t>("iterations") == 5);
}

TEST_CASE("hits counts each repeat that the import kept") {
  const Sandbox sandbox;
  TestGraph input{.edges = {{1, 3}}, .timed = true};
  for (int time = 0; time < 99; ++time) input.edges.push_back({1, 2, 1, static_cast<double>(time)});
  const Answer answer = roomy_and_cramped(sandbox, hits_of(input.import(sandbox, sandbox.cramped()), {}));
  CHECK(l1_distance(answer.table.column(1), {1, 0, 0}) < 1e-15);
  CHECK(l1_distance(answer.table.column(2), {0, 0.99, 0.01}) < 1e-15);
}

TEST_CASE("hits stops at its tolerance, or says that it did not converge, and resumes") {
  const Sandbox sandbox;
  const Graph graph = random_graph(1, 200, 1500).import(sandbox, sandbox.cramped());
  const Answer answer = roomy_and_cramped(sandbox, hits_of(graph, {}));
  CHECK(answer.stats.converged);
  CHECK(answer.summary<double>("change") < 1e-8);
  const std::uint64_t one_fewer = answer.summary<std::uint64_t>("iterations") - 1;
  CHECK_FALSE(roomy_and_cramped(sandbox, hits_of(graph, {{}, {}, 1e-8, one_fewer})).stats.converged);
  check_resumes(sandbox, 3, hits_of(graph, {}));
}

}  // namespace
}  // namespace graphmill::test
