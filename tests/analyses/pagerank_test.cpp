#include <fmt/format.h>

#include <cmath>
#include <set>

#include "analyses/every_way.hpp"
#include "analyses/pagerank/mass.hpp"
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

TEST_CASE("repeats in the input change no weighted rank") {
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

TEST_CASE("each node shares its rank by its own weights, however far they are from the others'") {
  const Sandbox sandbox;
  const TestGraph input{.edges = {{1, 2, 1e308}, {2, 3, 3e-300}, {2, 1, 1e-300}}, .weighted = true};
  PageRankOptions options;
  options.weighted = true;
  options.damping = 1;
  options.iterations = 1;
  options.dangling = Dangling::drop;
  Table table;
  pagerank(input.import(sandbox, sandbox.roomy()), options, table, sandbox.roomy());
  CHECK(table.column(1)[0] == Approx(1.0 / 12));
  CHECK(table.column(1)[1] == Approx(1.0 / 3));
  CHECK(table.column(1)[2] == Approx(1.0 / 4));
}

TEST_CASE("seeds get the jumps by their shares") {
  const Sandbox sandbox;
  PageRankOptions options;
  options.damping = 0;
  options.seeds_file = sandbox.write("seeds.csv", "node,share\n0,1\n5,2\n0,5\n");
  Table table;
  pagerank(lattice(1, 3).import(sandbox, sandbox.roomy()), options, table, sandbox.cramped());
  CHECK(table.column(1) == std::vector<double>{0.75, 0, 0, 0, 0, 0.25, 0, 0, 0});
}

TEST_CASE("text beside seeds is a note, and a number among notes is warned of") {
  const auto [text, said] =
      GENERATE(table<std::string, std::size_t>({{"0,home\n5,work\n", 0}, {"0,about 3\n5,2\n", 1}}));
  const Sandbox sandbox;
  PageRankOptions options;
  options.damping = 0;
  options.seeds_file = sandbox.write("seeds.csv", text);
  std::size_t warnings = 0;
  Settings settings = sandbox.roomy();
  settings.on_warning = [&](auto /*warning*/) { ++warnings; };
  Table ranks;
  pagerank(lattice(1, 3).import(sandbox, sandbox.roomy()), options, ranks, settings);
  CHECK(ranks.column(1) == std::vector<double>{0.5, 0, 0, 0, 0, 0.5, 0, 0, 0});
  CHECK(warnings == said);
}

// Closed cycles trap the walk, as closed sites do, so plain rounds gain only the damping each.
TestGraph graph_with_traps() {
  TestGraph input = random_graph(3, 500, 2000);
  for (std::uint64_t trap = 0; trap < 20; ++trap) {
    const std::uint64_t first = 1'000'000 + 2 * trap;
    input.edges.insert(input.edges.end(), {{input.edges[trap].source, first}, {first, first + 1}, {first + 1, first}});
  }
  return input;
}

double distance_between(const std::vector<double>& a, const std::vector<double>& b) {
  REQUIRE(a.size() == b.size());
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += std::fabs(a[i] - b[i]);
  return sum;
}

TEST_CASE("a run to a tolerance reaches the limit in fewer rounds than plain ones, at any settings and when resumed") {
  const Sandbox sandbox;
  const TestGraph input = graph_with_traps();
  const Graph graph = input.import(sandbox, sandbox.cramped());
  PageRankOptions options;
  const auto run = [&](RowSink& rows, const Settings& settings) { return pagerank(graph, options, rows, settings); };
  const Answer answer = roomy_and_cramped(sandbox, run);
  check_resumes(sandbox, 3, run);

  const double bound = options.tolerance * options.damping / (1 - options.damping);
  options.iterations = 300;
  CHECK(distance_between(answer.table.column(1), plain_pagerank(PlainGraph(input), options)) <= bound);
  options.iterations = answer.summary<std::uint64_t>("iterations") * 3 / 2;
  Answer plain;
  plain.stats = run(plain.table, sandbox.roomy());
  CHECK(plain.summary<double>("change") > options.tolerance);
}

TEST_CASE("a start from yesterday's ranks reaches the same limit sooner") {
  const Sandbox sandbox;
  TestGraph input = graph_with_traps();
  Table yesterday;
  pagerank(input.import(sandbox, sandbox.roomy()), {}, yesterday, sandbox.roomy());
  std::string text = "node\trank\n999999999\t0.5\n";
  for (const auto& row : yesterday.rows) text += fmt::format("{}\t{}\n", static_cast<std::uint64_t>(row[0]), row[1]);

  input.edges.push_back({2'000'000, input.edges[0].target});
  const Graph graph = input.import(sandbox, sandbox.roomy());
  PageRankOptions options;
  options.tolerance = 1e-5;
  const auto run = [&](RowSink& rows, const Settings& settings) { return pagerank(graph, options, rows, settings); };
  const Answer afresh = roomy_and_cramped(sandbox, run);
  options.start_file = sandbox.write("yesterday.tsv", text);
  const Answer started = roomy_and_cramped(sandbox, run);
  CHECK(started.stats.rounds.size() < afresh.stats.rounds.size());
  CHECK(distance_between(started.table.column(1), afresh.table.column(1)) < 12 * options.tolerance);

  options.start_file = sandbox.write("nodes.txt", fmt::format("{}\n", input.edges[0].source));
  CHECK_THROWS_AS(run(yesterday, sandbox.roomy()), InputError);
}

TEST_CASE("a mass is divided exactly") {
  using ranking::kWholeMass;
  for (const std::uint64_t nodes : {1U, 2U, 3U, 7U, 1000003U, 1U << 31U, kNoNode - 1}) {
    for (const std::uint64_t multiple : {nodes, kWholeMass / nodes * nodes, 3 * kWholeMass / nodes * nodes}) {
      for (const std::uint64_t mass : {multiple - 1, multiple, multiple + 1}) {
        CHECK(mass / ranking::Divisor(nodes) == mass / nodes);
      }
    }
  }
  CHECK(ranking::equal_part(kWholeMass, 0) == kWholeMass);
  for (std::uint64_t parts = 1; parts < 300; ++parts) {
    const std::uint64_t multiple = kWholeMass / parts * parts;
    CHECK(ranking::equal_part(multiple, parts) == multiple / parts);
    CHECK(ranking::equal_part(multiple - 1, parts) == multiple / parts - 1);
  }
}

}  // namespace
}  // namespace graphmill::test
