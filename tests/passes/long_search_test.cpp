// Searches that move to the clustered views. A lattice with the same arcs under its own ids is the measure.
#include <algorithm>
#include <numeric>
#include <random>

#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

constexpr std::uint64_t kSide = 60;

struct ShuffledLattice {
  ShuffledLattice() : id(kSide * kSide), shuffled(ordered) {
    std::iota(id.begin(), id.end(), 0);
    std::shuffle(id.begin(), id.end(), std::mt19937(1));
    for (TestEdge& edge : shuffled.edges) edge = {id[edge.source], id[edge.target], edge.weight};
  }

  [[nodiscard]] std::vector<double> in_lattice_order(const std::vector<double>& column) const {
    std::vector<double> values(id.size());
    std::ranges::transform(id, values.begin(), [&](std::uint64_t node) { return column[node]; });
    return values;
  }

  TestGraph ordered = lattice(1, kSide);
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

}  // namespace
}  // namespace graphmill::test
