#include <set>

#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

auto mis_of(const Graph& graph, std::uint64_t seed) {
  return [=](RowSink& rows, const Settings& settings) { return mis(graph, {{}, seed}, rows, settings); };
}

TEST_CASE("mis is independent and maximal, and its seed picks one") {
  const Sandbox sandbox;
  const int kind = GENERATE(range(0, 5));
  TestGraph input = kind == 0 ? shuffled_chain(1, 600) : random_graph(kind, 500, kind < 3 ? 3000 : 400);
  input.edges.push_back({1000000, 1000000});
  const PlainGraph plain(input);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  std::set<std::vector<double>> sets;
  for (const std::uint64_t seed : {std::uint64_t{0}, std::uint64_t{1}, std::uint64_t{1} << 32}) {
    const Answer answer = roomy_and_cramped(sandbox, mis_of(graph, seed));
    const std::vector<double> member = answer.table.column(1);
    std::vector<double> no_member_beside(plain.size(), 1);
    for (std::size_t node = 0; node < plain.size(); ++node) {
      for (const PlainGraph::Arc& arc : plain.out[node]) {
        if (arc.node != node && member[arc.node] == 1) no_member_beside[node] = 0;
        if (arc.node != node && member[node] == 1) no_member_beside[arc.node] = 0;
      }
    }
    CHECK(member == no_member_beside);
    CHECK(answer.summary<std::uint64_t>("members") == static_cast<std::uint64_t>(std::ranges::count(member, 1)));
    sets.insert(member);
  }
  CHECK(sets.size() == 3);
}

TEST_CASE("mis resumes") {
  const Sandbox sandbox;
  check_resumes(sandbox, 2, mis_of(lattice(1, 20).import(sandbox, sandbox.cramped()), 1));
}

}  // namespace
}  // namespace graphmill::test
