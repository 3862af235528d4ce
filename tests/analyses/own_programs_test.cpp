// Programs written on the public headers, among them the examples of docs/library.md.
#include <cmath>
#include <map>
#include <numeric>

#include "../../docs/examples/borders.hpp"
#include "../../docs/examples/exposure.hpp"
#include "analyses/every_way.hpp"
#include "support/hits_program.hpp"

namespace graphmill::test {
namespace {

// What each node gathers from those at the other end of its `arcs`, scaled to add up to 1.
std::vector<double> gather_scores(const std::vector<std::vector<PlainGraph::Arc>>& arcs,
                                  const std::vector<double>& from) {
  std::vector<double> scores(from.size());
  for (std::size_t node = 0; node < scores.size(); ++node) {
    for (const PlainGraph::Arc& arc : arcs[node]) scores[node] += from[arc.node];
  }
  const double total = std::accumulate(scores.begin(), scores.end(), 0.0);
  for (double& score : scores) score /= total;
  return scores;
}

TEST_CASE("a program that changes direction agrees with plain power iteration") {
  const Sandbox sandbox;
  const TestGraph input = random_graph(GENERATE(1, 2), 300, 1500);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const Answer answer = roomy_and_cramped(
      sandbox, [&](RowSink& rows, const Settings& settings) { return run(graph, Hits{}, {}, rows, settings); });
  CHECK(answer.table.columns == std::vector<std::string>{"node", "hub", "authority"});

  const PlainGraph plain(input);
  std::vector<double> hubs(plain.size(), 1);
  std::vector<double> authorities;
  for (std::uint64_t i = 0; i < Hits::kIterations; ++i) {
    authorities = gather_scores(plain.in, hubs);
    hubs = gather_scores(plain.out, authorities);
  }
  double error = 0;
  for (std::size_t node = 0; node < plain.size(); ++node) {
    error +=
        std::abs(answer.table.rows.at(node)[1] - hubs[node]) + std::abs(answer.table.rows[node][2] - authorities[node]);
  }
  CHECK(error < 1e-12);

  ProgramOptions options;
  options.top = 20;
  Table top;
  run(graph, Hits{}, options, top, sandbox.roomy());
  std::vector<double> best = answer.table.column(2);
  std::sort(best.rbegin(), best.rend());
  best.resize(20);
  CHECK(top.column(2) == best);
}

TEST_CASE("the example of exposure halves with each step down a binary tree") {
  const Sandbox sandbox;
  const TestGraph input{{{1, 2}, {1, 3}, {2, 4}, {2, 5}, {3, 6}, {3, 7}, {5, 1}}};
  const Graph graph = input.import(sandbox, sandbox.cramped());
  ProgramOptions options;
  options.sources = {"4"};
  options.direction = Direction::in;
  const Answer answer = roomy_and_cramped(sandbox, [&](RowSink& rows, const Settings& settings) {
    return run(graph, Exposure{3}, options, rows, settings);
  });
  CHECK(answer.table.column(1) == std::vector<double>{0.25, 0.5, 0, 1, 0.25, 0, 0});
}

TEST_CASE("the example of two stages and a join agrees with a plain count, also when resumed") {
  const Sandbox sandbox;
  const TestGraph input = random_graph(1, 1500, 2500);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const PlainGraph plain(input);
  std::vector<std::uint64_t> groups = plain.ids;
  for (int hop = 0; hop < 2; ++hop) {
    const std::vector<std::uint64_t> before = groups;
    for (std::size_t node = 0; node < plain.size(); ++node) {
      for (const auto* arcs : {&plain.out[node], &plain.in[node]}) {
        for (const PlainGraph::Arc& arc : *arcs) groups[node] = std::min(groups[node], before[arc.node]);
      }
    }
  }
  std::map<std::pair<double, double>, double> counts;
  for (std::size_t node = 0; node < plain.size(); ++node) {
    for (const PlainGraph::Arc& arc : plain.out[node]) {
      if (groups[node] != groups[arc.node]) ++counts[{groups[node], groups[arc.node]}];
    }
  }
  std::vector<std::vector<double>> expected;
  expected.reserve(counts.size());
  for (const auto& [ends, edges] : counts) expected.push_back({ends.first, ends.second, edges});

  BorderOptions options;
  options.hops = 2;
  const auto analysis = [&](RowSink& rows, const Settings& settings) {
    return borders(graph, options, rows, settings);
  };
  REQUIRE_FALSE(expected.empty());
  CHECK(roomy_and_cramped(sandbox, analysis).table.rows == expected);
  check_resumes(sandbox, 1, analysis);
}

TEST_CASE("slips that would give a wrong answer are refused") {
  const Sandbox sandbox;
  const Graph graph = TestGraph{{{1, 2}, {2, 3}}}.import(sandbox, sandbox.roomy());
  Analysis job("slips", graph, RowOptions{}, sandbox.roomy());
  NodeColumn<Ordinal> least(job);
  job.run(LeastNearby{}, job.routes(Direction::out), least);
  CHECK_THROWS_AS(job.run(LeastNearby{}, job.routes(Direction::out), least), UsageError);

  RowCallback rows([](std::span<const Value> /*cells*/) {});
  const auto twice = [](Ordinal node) { return std::array<Cell, 2>{node, node}; };
  CHECK_THROWS_AS(job.write(least, {"one"}, rows, twice), UsageError);
  CHECK_THROWS_AS(job.write(least, {"one", "two", "three"}, rows, twice), UsageError);

  Sorter<Ordinal> unsorted(job, job.memory(0.1));
  unsorted.push(Ordinal{1});
  CHECK_THROWS_AS(unsorted.empty(), UsageError);
}

TEST_CASE("the library's page lists the examples as they are") {
  const std::filesystem::path docs = std::filesystem::path(GRAPHMILL_SOURCE_DIR) / "docs";
  const std::string name = GENERATE("top_ranks.cpp", "exposure.hpp", "exposure.cpp", "borders.hpp");
  const std::string listing = "```cpp\n" + read_file(docs / "examples" / name) + "```\n";
  CHECK(read_file(docs / "library.md").find(listing) != std::string::npos);
}

}  // namespace
}  // namespace graphmill::test
