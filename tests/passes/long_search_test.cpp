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

TEST_CASE("a scattered graph too large for the CPU's caches is searched whole if it fits, and derives no view") {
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
  std::uint64_t speakers = 0;
  for (const RoundStats& round : stats.rounds) speakers += round.active;
  CHECK(speakers < 8 * input.id.size());
}

}  // namespace
}  // namespace graphmill::test
