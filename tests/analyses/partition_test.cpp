#include <algorithm>

#include "analyses/every_way.hpp"
#include "analyses/shapes.hpp"

namespace graphmill::test {
namespace {

auto partition_of(const Graph& graph, std::uint64_t parts, std::uint64_t seed = 1) {
  return [=](RowSink& rows, const Settings& settings) {
    return graphmill::partition(graph, {{}, parts, seed}, rows, settings);
  };
}

// Checks all that is promised, and returns the cut.
std::uint64_t checked_cut(const Sandbox& sandbox, const TestGraph& input, std::uint64_t parts) {
  const Answer answer = roomy_and_cramped(sandbox, partition_of(input.import(sandbox, sandbox.cramped()), parts));
  const NeighbourSets neighbours = simple_neighbours(PlainGraph(input));
  const std::vector<double> part_of = answer.table.column(1);
  REQUIRE(part_of.size() == neighbours.size());
  std::vector<std::uint64_t> sizes;
  std::uint64_t cut = 0;
  for (std::size_t node = 0; node < part_of.size(); ++node) {
    const auto part = static_cast<std::size_t>(part_of[node]);
    if (part == sizes.size()) sizes.push_back(0);
    ++sizes.at(part);
    for (const std::size_t other : neighbours[node]) cut += other < node && part_of[other] != part_of[node] ? 1 : 0;
  }
  CHECK(sizes.size() == parts);
  CHECK(std::ranges::max(sizes) <= (103 * part_of.size() + 100 * parts - 1) / (100 * parts));
  CHECK(answer.summary<std::uint64_t>("largest_part") == std::ranges::max(sizes));
  CHECK(answer.summary<std::uint64_t>("cut_edges") == cut);
  return cut;
}

TEST_CASE("partition's parts are balanced, none is empty, and they are numbered by their smallest ids", "[large]") {
  const Sandbox sandbox;
  const TestGraph input = shape_number(GENERATE(range(0, kShapes)));
  checked_cut(sandbox, input, GENERATE_COPY(as<std::uint64_t>{}, 1, 7, PlainGraph(input).size() - 9));
}

// These are large enough to be contracted first.
TEST_CASE("partition comes close to the least cut where that is known", "[large]") {
  const Sandbox sandbox;
  CHECK(checked_cut(sandbox, lattice(1, 80), 4) <= 160 * 5 / 4);
  CHECK(checked_cut(sandbox, shuffled_chain(1, 6000), 5) <= 6);
  CHECK(checked_cut(sandbox, tiny_components(3000), 3) == 0);
  CHECK(checked_cut(sandbox, star_of(5999), 2) <= 3000);
}

TEST_CASE("partition refuses an impossible number of parts") {
  const Sandbox sandbox;
  const Graph graph = star_of(9).import(sandbox, sandbox.roomy());
  Table rows;
  CHECK_THROWS_WITH(partition_of(graph, 11)(rows, sandbox.roomy()),
                    Catch::Contains("--parts") && Catch::Contains("10 nodes"));
  CHECK_THROWS_AS(partition_of(graph, 0)(rows, sandbox.roomy()), UsageError);
  CHECK(checked_cut(sandbox, star_of(9), 10) == 9);
}

TEST_CASE("partition resumes") {
  const Sandbox sandbox;
  check_resumes(sandbox, 1, partition_of(shuffled_chain(1, 5000).import(sandbox, sandbox.cramped()), 3, 2));
}

}  // namespace
}  // namespace graphmill::test
