// The example that docs/library.md walks through.
#include "../../docs/examples/hits.hpp"

#include <cmath>
#include <numeric>

#include "analyses/every_way.hpp"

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

TEST_CASE("the HITS example agrees with plain power iteration") {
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

TEST_CASE("the library's page lists the examples as they are") {
  const std::filesystem::path docs = std::filesystem::path(GRAPHMILL_SOURCE_DIR) / "docs";
  const std::string name = GENERATE("top_ranks.cpp", "hits.hpp", "hits.cpp");
  const std::string listing = "```cpp\n" + read_file(docs / "examples" / name) + "```\n";
  CHECK(read_file(docs / "library.md").find(listing) != std::string::npos);
}

}  // namespace
}  // namespace graphmill::test
