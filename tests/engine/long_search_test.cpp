// Searches that move to the clustered views. A lattice with the same arcs under its own ids is the measure.
#include <algorithm>
#include <numeric>
#include <random>

#include "analyses/every_way.hpp"
#include "io/tuning.hpp"

namespace graphmill::test {
namespace {

struct ShuffledLattice {
  // The ids are shuffled in runs of this length.
  explicit ShuffledLattice(std::uint64_t side = 60, std::uint64_t run = 1)
      : ordered(lattice(1, side)), id(side * side), shuffled(ordered) {
    std::vector<std::uint64_t> runs(id.size() / run);
    std::iota(runs.begin(), runs.end(), 0);
    std::shuffle(runs.begin(), runs.end(), std::mt19937(1));
    for (std::uint64_t node = 0; node < id.size(); ++node) id[node] = runs[node / run] * run + node % run;
    for (TestEdge& edge : shuffled.edges) edge = {id[edge.source], id[edge.target], edge.weight};
  }

  [[nodiscard]] std::vector<double> in_lattice_order(const std::vector<double>& column) const {
    std::vector<double> values(id.size());
    std::ranges::transform(id, values.begin(), [&](std::uint64_t node) { return column[node]; });
    return values;
  }

  TestGraph ordered;
  std::vector<std::uint64_t> id;
  TestGraph shuffled;
};

bool has_clustered_view(const Sandbox& sandbox) {
  return std::ranges::any_of(std::filesystem::recursive_directory_iterator(sandbox.path("")), [](const auto& entry) {
    return entry.path().filename().string().starts_with("clustered-");
  });
}

TEST_CASE("many long tails are followed within their pages, in few rounds and with no view") {
  constexpr std::uint64_t kTails = 60;
  constexpr std::uint64_t kLength = 150;
  // A root leads to each tail, whose nodes each lead to the next two, and back to the root.
  TestGraph input{.edges = {}, .weighted = true};
  for (std::uint64_t node = 1; node <= kTails * kLength; ++node) {
    const std::uint64_t depth = (node - 1) % kLength;
    input.edges.push_back({depth == 0 ? 0 : node - 1, node, 2});
    if (depth >= 2) input.edges.push_back({node - 2, node, 3});
    if (depth % 10 == 0) input.edges.push_back({node, 0, 1});
  }
  const Sandbox sandbox;
  const Graph graph = input.import(sandbox, sandbox.cramped());
  SearchOptions options;
  options.sources = {"0"};
  const auto run = [&](RowSink& rows, const Settings& settings) { return sssp(graph, options, rows, settings); };
  const std::vector<double> distances = roomy_and_cramped(sandbox, run).table.column(1);
  for (std::uint64_t node = 1; node < distances.size(); ++node) {
    const std::uint64_t depth = (node - 1) % kLength;
    const std::uint64_t expected = 2 + depth / 2 * 3 + depth % 2 * 2;
    REQUIRE(distances[node] == static_cast<double>(expected));
  }
  static constexpr Tuning kSmallPages{.page_bits = 6};
  Settings settings = sandbox.roomy(3);
  settings.tuning = &kSmallPages;
  Table table;
  CHECK(run(table, settings).rounds.size() < kLength / 8);
  CHECK(table.column(1) == distances);
  // Also where the blocks of a page cannot all be held.
  Table by_blocks;
  CHECK(run(by_blocks, sandbox.cramped()).rounds.size() < kLength / 8);
  CHECK_FALSE(has_clustered_view(sandbox));
  check_resumes(sandbox, 2, run);
}

TEST_CASE("a long search on scattered ids derives a clustered view, and gives the same rows before, then and after") {
  const Sandbox sandbox;
  const ShuffledLattice input;
  const Graph ordered = input.ordered.import(sandbox, sandbox.cramped());
  const Graph graph = input.shuffled.import(sandbox, sandbox.cramped());
  SearchOptions options;
  options.sources = {"0"};
  Table expected;
  sssp(ordered, options, expected, sandbox.cramped());
  CHECK_FALSE(has_clustered_view(sandbox));

  options.sources = {std::to_string(input.id[0])};
  options.parents = true;
  const auto run = [&](RowSink& rows, const Settings& settings) { return sssp(graph, options, rows, settings); };
  CHECK(input.in_lattice_order(roomy_and_cramped(sandbox, run).table.column(1)) == expected.column(1));
  REQUIRE(has_clustered_view(sandbox));
  check_resumes(sandbox, 25, run);

  options.parents = false;
  options.targets = {std::to_string(input.id.back())};
  CHECK(roomy_and_cramped(sandbox, run).table.rows.back()[2] == expected.rows.back()[1]);
}

TEST_CASE("a scattered graph too large for the CPU's caches is searched whole if it fits, and derives no view",
          "[large]") {
  const ShuffledLattice input(640);
  const Sandbox sandbox;
  Settings settings = sandbox.roomy();
  settings.memory = 256U << 20U;
  const auto distances = [&](const TestGraph& graph, std::uint64_t source) {
    SearchOptions options;
    options.sources = {std::to_string(source)};
    Table rows;
    sssp(graph.import(sandbox, settings), options, rows, settings);
    return rows.column(1);
  };
  const bool same = input.in_lattice_order(distances(input.shuffled, input.id[0])) == distances(input.ordered, 0);
  CHECK(same);
  CHECK_FALSE(has_clustered_view(sandbox));
}

TEST_CASE("nodes of a long search speak only a few times when most of a scattered graph fits in memory") {
  static constexpr Tuning kMostFits{.spare_bytes = 3U << 20U, .block_nodes = 1024, .page_bits = 10};
  const std::uint64_t run = GENERATE(1U, 16U);
  CAPTURE(run);
  const ShuffledLattice input(256, run);
  const Sandbox sandbox;
  Settings settings = sandbox.roomy();
  settings.tuning = &kMostFits;
  SearchOptions options;
  options.sources = {std::to_string(input.id[0])};
  Table rows;
  const Stats stats = sssp(input.shuffled.import(sandbox, settings), options, rows, settings);
  std::uint64_t senders = 0;
  for (const RoundStats& round : stats.rounds) senders += round.active;
  CHECK(senders < 8 * input.id.size());
}

}  // namespace
}  // namespace graphmill::test
