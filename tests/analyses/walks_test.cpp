#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <sstream>

#include "analyses/every_way.hpp"
#include "analyses/shapes.hpp"

namespace graphmill::test {
namespace {

using Walk = std::vector<std::uint64_t>;

// A Table has no lists, and so gets each walk as text.
std::vector<Walk> walks_in(const Graph& graph, const WalksOptions& options, const Settings& settings) {
  Table table;
  walks(graph, options, table, settings);
  CHECK(table.columns == std::vector<std::string>{"node", "walk"});
  std::vector<Walk> found;
  for (const std::string& text : table.texts) {
    std::istringstream ids(text);
    found.emplace_back(std::istream_iterator<std::uint64_t>(ids), std::istream_iterator<std::uint64_t>());
    REQUIRE(table.rows.at(found.size() - 1)[0] == static_cast<double>(found.back().at(0)));
  }
  return found;
}

// The chance of each step from a node. Empty at a dead end.
std::map<std::uint64_t, double> step_chances(const PlainGraph& plain, std::uint64_t id, bool weighted) {
  std::map<std::uint64_t, double> chances;
  double total = 0;
  for (const PlainGraph::Arc& arc : plain.out[plain.number(id)]) {
    if (weighted && arc.weight == 0) continue;
    chances[plain.ids[arc.node]] += weighted ? arc.weight : 1;
    total += weighted ? arc.weight : 1;
  }
  for (auto& [target, chance] : chances) chance /= total;
  return chances;
}

TEST_CASE("walks follow edges until their length or a dead end, at any settings") {
  const Sandbox sandbox;
  const TestGraph input = shape_number(GENERATE(range(0, kShapes)));
  const PlainGraph plain(input);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const WalksOptions options{.per_node = 2, .length = 6, .weighted = input.weighted};
  const std::vector<Walk> found = walks_in(graph, options, sandbox.roomy());
  CHECK(found == walks_in(graph, options, sandbox.cramped()));
  REQUIRE(found.size() == 2 * plain.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Walk& walk = found[i];
    REQUIRE(walk.front() == plain.ids[i / 2]);
    for (std::size_t step = 1; step < walk.size(); ++step) {
      REQUIRE(step_chances(plain, walk[step - 1], options.weighted).contains(walk[step]));
    }
    REQUIRE((walk.size() == 6 || (walk.size() < 6 && step_chances(plain, walk.back(), options.weighted).empty())));
  }
}

// Node 0 is a hub of several blocks. Steps are told apart by the node before, so that one which hangs on the last
// shows.
TEST_CASE("the steps of walks have their probabilities") {
  const Sandbox sandbox;
  const bool weighted = GENERATE(false, true);
  TestGraph input{.edges = {}, .directed = true, .weighted = true};
  for (std::uint64_t leaf = 1; leaf <= 150; ++leaf) {
    input.edges.push_back({0, leaf, static_cast<double>(leaf % 4) * 1e306});
    input.edges.push_back({leaf, 0, 2});
    input.edges.push_back({leaf, leaf % 150 + 1, 0.5});
    input.edges.push_back({leaf, leaf, 1});
  }
  const Graph graph = input.import(sandbox, sandbox.cramped());
  std::map<std::pair<bool, std::uint64_t>, std::map<std::uint64_t, double>> counts;
  for (const Walk& walk : walks_in(graph, {.per_node = 60, .length = 10, .weighted = weighted}, sandbox.roomy())) {
    for (std::size_t i = 2; i < walk.size(); ++i) ++counts[{walk[i - 2] < walk[i - 1], walk[i - 1]}][walk[i]];
  }
  for (TestEdge& edge : input.edges) edge.weight *= edge.source == 0 ? 1e-306 : 1;
  const PlainGraph scaled(input);
  double chi_squared = 0;
  double freedom = 0;
  for (auto& [from, seen] : counts) {
    const auto chances = step_chances(scaled, from.second, weighted);
    double total = 0;
    for (const auto& [target, count] : seen) total += count;
    for (const auto& [target, chance] : chances)
      chi_squared += std::pow(seen[target] - total * chance, 2) / (total * chance);
    REQUIRE(seen.size() == chances.size());
    freedom += static_cast<double>(chances.size() - 1);
  }
  CHECK(freedom > 600);
  CHECK(std::abs(chi_squared - freedom) < 4 * std::sqrt(2 * freedom));
}

TEST_CASE("walks depend on the seed, refuse a negative weight, and resume") {
  const Sandbox sandbox;
  TestGraph input = lattice(1, 10);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const WalksOptions options{.per_node = 2, .length = 8};
  const std::vector<Walk> whole = walks_in(graph, options, sandbox.roomy());
  CHECK(whole != walks_in(graph, {.per_node = 2, .length = 8, .seed = 2}, sandbox.roomy()));
  check_resumes(sandbox, 2, [&](Table& rows, const Settings& settings) {
    const Stats stats = walks(graph, options, rows, settings);
    rows.rows.push_back({static_cast<double>(std::hash<std::string>{}(fmt::to_string(fmt::join(rows.texts, ","))))});
    return stats;
  });
  input.edges[0].weight = -1;
  CHECK_THROWS_AS(walks_in(input.import(sandbox, sandbox.roomy()), {.weighted = true}, sandbox.roomy()), InputError);
  CHECK_THROWS_AS(walks_in(graph, {.length = kLongestWalk + 1}, sandbox.roomy()), UsageError);
}

TEST_CASE("a walk among names is a list, or text in which a name's own spaces are escaped") {
  const Sandbox sandbox;
  const auto input =
      sandbox.write("trips.csv", "source,target\nNew York,a name longer than a word\na name longer than a word,Oslo\n");
  const Graph graph = import_temporary({input}, {}, sandbox.roomy()).graph;
  const auto text_of = [&](std::string_view name) {
    walks(graph, {.per_node = 1, .length = 2}, *open_result(sandbox.path(name)), sandbox.cramped());
    return read_file(sandbox.path(name));
  };
  CHECK_THAT(text_of("walks.tsv"),
             Catch::Contains("\nNew York\tNew\\x20York a\\x20name\\x20longer\\x20than\\x20a\\x20word\nOslo\tOslo\n"));
  CHECK_THAT(text_of("walks.csv"), Catch::Contains("\nOslo,Oslo\n") && Catch::Contains("\\x20word Oslo"));
  CHECK_THAT(text_of("walks.jsonl"),
             Catch::StartsWith(R"({"node":"New York","walk":["New York","a name longer than a word"]})"));
}

}  // namespace
}  // namespace graphmill::test
