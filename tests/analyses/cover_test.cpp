#include <algorithm>

#include "analyses/every_way.hpp"
#include "analyses/shapes.hpp"

namespace graphmill::test {
namespace {

auto cover_of(const Graph& graph, std::uint64_t seed) {
  return [=](RowSink& rows, const Settings& settings) { return cover(graph, {{}, seed}, rows, settings); };
}

// These hold if and only if some order by falling degree gives the result.
TEST_CASE("cover's representatives are apart, and each other node has the first one beside it") {
  const Sandbox sandbox;
  const TestGraph input = shape_number(GENERATE(range(0, kShapes)));
  const PlainGraph plain(input);
  const NeighbourSets neighbours = simple_neighbours(plain);
  const Answer answer = roomy_and_cramped(sandbox, cover_of(input.import(sandbox, sandbox.cramped()), 1));
  std::vector<std::size_t> chosen;
  for (const double id : answer.table.column(1)) chosen.push_back(plain.number(static_cast<std::uint64_t>(id)));
  REQUIRE(chosen.size() == plain.size());

  std::uint64_t representatives = 0;
  std::set<std::pair<std::size_t, std::size_t>> earlier;
  for (std::size_t node = 0; node < plain.size(); ++node) {
    const std::size_t own = chosen[node];
    representatives += own == node ? 1 : 0;
    REQUIRE(chosen[own] == own);
    REQUIRE((own == node || neighbours[node].contains(own)));
    REQUIRE(neighbours[own].size() >= neighbours[node].size());
    for (const std::size_t other : neighbours[node]) {
      if (chosen[other] != other || other == own) continue;
      REQUIRE(own != node);
      REQUIRE(neighbours[own].size() >= neighbours[other].size());
      REQUIRE_FALSE(earlier.contains({other, own}));
      earlier.emplace(own, other);
    }
  }
  CHECK(answer.summary<std::uint64_t>("representatives") == representatives);
}

TEST_CASE("cover's seed breaks ties, and it resumes") {
  const Sandbox sandbox;
  const Graph graph = lattice(1, 20).import(sandbox, sandbox.cramped());
  CHECK(roomy_and_cramped(sandbox, cover_of(graph, 1)).table.rows !=
        roomy_and_cramped(sandbox, cover_of(graph, 2)).table.rows);
  check_resumes(sandbox, 1, cover_of(graph, 1));
}

}  // namespace
}  // namespace graphmill::test
