#include <algorithm>
#include <cmath>
#include <iterator>

#include "analyses/every_way.hpp"
#include "analyses/shapes.hpp"

namespace graphmill::test {
namespace {

auto similar_of(const Graph& graph, const SimilarOptions& options) {
  return [=](RowSink& rows, const Settings& settings) { return similar(graph, options, rows, settings); };
}

// 0 if they share no neighbour that counts.
double plain_similarity(const NeighbourSets& neighbours, std::size_t a, std::size_t b, const SimilarOptions& options) {
  std::multiset<std::size_t> degrees;
  for (const std::size_t shared : neighbours[a]) {
    const std::size_t degree = neighbours[shared].size();
    if (neighbours[b].contains(shared) && degree <= options.max_degree.value_or(degree)) degrees.insert(degree);
  }
  const auto common = static_cast<double>(degrees.size());
  if (options.measure == Similarity::common || degrees.empty()) return common;
  if (options.measure == Similarity::jaccard) return common / (neighbours[a].size() + neighbours[b].size() - common);
  double sum = 0;
  for (const std::size_t degree : degrees) sum += 1 / std::log(degree);
  return sum;
}

std::vector<std::vector<double>> plain_similar_rows(const PlainGraph& plain, const SimilarOptions& options) {
  const NeighbourSets neighbours = simple_neighbours(plain);
  std::vector<std::vector<double>> rows;
  for (std::size_t node = 0; node < plain.size(); ++node) {
    std::set<std::pair<double, std::size_t>> ranked;
    for (std::size_t other = 0; other < plain.size(); ++other) {
      if (other == node || (options.new_only && neighbours[node].contains(other))) continue;
      if (const double score = plain_similarity(neighbours, node, other, options); score > 0)
        ranked.emplace(-score, other);
      if (ranked.size() > options.per_node) ranked.erase(std::prev(ranked.end()));
    }
    for (const auto& [score, other] : ranked) {
      rows.push_back({static_cast<double>(plain.ids[node]), static_cast<double>(plain.ids[other]), -score});
    }
  }
  return rows;
}

TEST_CASE("similar agrees with a comparison of all pairs") {
  const Sandbox sandbox;
  const TestGraph input = GENERATE(star_of(90), tiny_components(30), lattice(1, 9), random_graph(1, 150, 700));
  const SimilarOptions options = GENERATE(SimilarOptions{}, SimilarOptions{{}, 3, Similarity::common, true, {}},
                                          SimilarOptions{{}, 1000, Similarity::adamic_adar, false, {}},
                                          SimilarOptions{{}, 2, Similarity::jaccard, true, 12});
  const Answer answer = roomy_and_cramped(sandbox, similar_of(input.import(sandbox, sandbox.cramped()), options));
  const auto expected = plain_similar_rows(PlainGraph(input), options);
  CHECK(answer.table.columns == std::vector<std::string>{"node", "other", "score"});
  CHECK(answer.summary<std::uint64_t>("pairs") == expected.size());
  REQUIRE(answer.table.rows.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    REQUIRE(answer.table.rows[i][0] == expected[i][0]);
    REQUIRE(answer.table.rows[i][1] == expected[i][1]);
    REQUIRE(answer.table.rows[i][2] == Approx(expected[i][2]).epsilon(1e-14));
  }
}

TEST_CASE("similar warns of a hub before it starts, and --max-degree avoids it") {
  const Sandbox sandbox;
  const Graph graph = star_of(400'000).import(sandbox, sandbox.roomy());
  std::atomic<bool> cancel = false;
  std::string warning;
  Settings settings = sandbox.roomy(1);
  settings.cancel = &cancel;
  settings.on_warning = [&](std::string_view text) {
    warning = text;
    cancel = true;
  };
  Table rows;
  SimilarOptions without_hubs;
  without_hubs.max_degree = 1000;
  CHECK(similar(graph, without_hubs, rows, settings).converged);
  CHECK(rows.rows.empty());
  CHECK_THROWS_AS(similar(graph, {}, rows, settings), Cancelled);
  CHECK_THAT(warning, Catch::Contains("--max-degree") && Catch::Contains("400000"));
}

TEST_CASE("similar resumes") {
  const Sandbox sandbox;
  check_resumes(sandbox, 1, similar_of(random_graph(1, 150, 1200).import(sandbox, sandbox.cramped()), {}));
}

}  // namespace
}  // namespace graphmill::test
