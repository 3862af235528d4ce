#include <cmath>
#include <set>

#include "graphmill/graphmill.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace graphmill::test {
namespace {

std::vector<double> plain_pagerank(const PlainGraph& graph, const PageRankOptions& options) {
  const auto n = static_cast<double>(graph.size());
  std::vector<double> jump(graph.size(), options.seeds.empty() ? 1 / n : 0);
  const std::set<std::string> seeds(options.seeds.begin(), options.seeds.end());
  for (const std::string& seed : seeds) jump[graph.number(std::stoull(seed))] = 1 / static_cast<double>(seeds.size());

  std::vector<double> rank(graph.size(), 1 / n);
  for (std::uint64_t round = 0; round < options.iterations; ++round) {
    std::vector<double> shares(graph.size());
    double dangling = 0;
    for (std::size_t node = 0; node < graph.size(); ++node) {
      double total = 0;
      for (const PlainGraph::Arc& arc : graph.out[node]) total += options.weighted ? arc.weight : 1;
      if (total == 0 && options.dangling == Dangling::spread) dangling += rank[node];
      if (total == 0) continue;
      for (const PlainGraph::Arc& arc : graph.out[node])
        shares[arc.node] += rank[node] * (options.weighted ? arc.weight : 1) / total;
    }
    for (std::size_t node = 0; node < graph.size(); ++node) {
      rank[node] = options.damping * (shares[node] + dangling * jump[node]) + (1 - options.damping) * jump[node];
    }
  }
  return rank;
}

TEST_CASE("pagerank matches plain power iteration, with the same bytes at any settings") {
  const Sandbox sandbox;
  const std::uint64_t seed = GENERATE(1, 2, 3, 5, 7);
  const TestGraph input = random_graph(seed, 700, 4000);
  const PlainGraph plain(input);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  PageRankOptions options;
  options.iterations = 6;
  options.weighted = seed >= 3;
  options.damping = seed == 2 ? 1 : 0.85;
  options.dangling = seed == 5 ? Dangling::drop : Dangling::spread;
  if (seed == 7) {
    for (const std::size_t node : {4, 300, 4}) options.seeds.push_back(std::to_string(plain.ids[node]));
  }

  Table cramped;
  const Stats stats = pagerank(graph, options, cramped, sandbox.cramped(3));
  REQUIRE(stats.rounds.size() == 6);
  REQUIRE(stats.rounds[0].spilled_bytes > 0);
  const std::vector<double> expected = plain_pagerank(plain, options);
  REQUIRE(cramped.rows.size() == expected.size());
  double worst = 0;
  for (std::size_t node = 0; node < expected.size(); ++node)
    worst = std::max(worst, std::fabs(cramped.rows[node][1] - expected[node]));
  REQUIRE(worst < 1e-13);

  Table roomy;
  REQUIRE(pagerank(graph, options, roomy, sandbox.roomy()).rounds[0].spilled_bytes == 0);
  REQUIRE(roomy.rows == cramped.rows);
}

TEST_CASE("repeats in the input renumber the nodes, and change no weighted rank") {
  const Sandbox sandbox;
  TestGraph input = random_graph(9, 300, 3000);
  PageRankOptions options;
  options.weighted = true;
  options.iterations = 5;
  Table once;
  pagerank(input.import(sandbox, sandbox.roomy()), options, once, sandbox.roomy());
  for (std::size_t i = 0; i < 1500; ++i) input.edges.push_back(input.edges[i % 150]);
  Table repeated;
  pagerank(input.import(sandbox, sandbox.cramped()), options, repeated, sandbox.roomy());
  REQUIRE(repeated.rows == once.rows);
}

TEST_CASE("pagerank of a star has its closed form") {
  const Sandbox sandbox;
  constexpr std::uint64_t kLeaves = 500;
  TestGraph star{.edges = {}, .directed = false};
  for (std::uint64_t leaf = 1; leaf <= kLeaves; ++leaf) star.edges.push_back({0, leaf});
  PageRankOptions options;
  options.damping = 0.5;
  options.tolerance = 1e-12;
  Table table;
  REQUIRE(pagerank(star.import(sandbox, sandbox.cramped()), options, table, sandbox.cramped()).converged);
  REQUIRE(table.rows[0][1] == Approx((0.5 * kLeaves + 1) / (1.5 * (kLeaves + 1))).epsilon(1e-10));
}

TEST_CASE("pagerank says when it has not converged, and still gives its rows") {
  const Sandbox sandbox;
  PageRankOptions options;
  options.damping = 1;
  Table table;
  const Graph path = TestGraph{.edges = {{1, 2}, {2, 3}}, .directed = false}.import(sandbox, sandbox.roomy());
  const Stats stats = pagerank(path, options, table, sandbox.roomy());
  CHECK_FALSE(stats.converged);
  CHECK(stats.rounds.size() == options.max_iterations);
  CHECK(table.rows.size() == 3);
}

TEST_CASE("a file of seeds is the same as listing them") {
  const Sandbox sandbox;
  const Graph graph = lattice(1, 6).import(sandbox, sandbox.roomy());
  PageRankOptions listed;
  listed.seeds = {"3", "20"};
  PageRankOptions filed;
  filed.seeds_file = sandbox.write("seeds.txt", "20\n3\n20\n");
  Table expected;
  Table table;
  pagerank(graph, listed, expected, sandbox.roomy());
  pagerank(graph, filed, table, sandbox.roomy());
  CHECK(table.rows == expected.rows);

  filed.seeds_file = sandbox.write("none.txt", "\n");
  CHECK_THROWS_AS(pagerank(graph, filed, table, sandbox.roomy()), InputError);
}

TEST_CASE("weights near the largest double do not overflow a node's total") {
  const Sandbox sandbox;
  const TestGraph input{.edges = {{1, 2, 1.5e308}, {1, 3, 0.5e308}}, .weighted = true};
  PageRankOptions options;
  options.weighted = true;
  options.damping = 1;
  options.iterations = 1;
  options.dangling = Dangling::drop;
  Table table;
  pagerank(input.import(sandbox, sandbox.roomy()), options, table, sandbox.roomy());
  CHECK(table.rows[1][1] == Approx(0.25));
}

}  // namespace
}  // namespace graphmill::test
