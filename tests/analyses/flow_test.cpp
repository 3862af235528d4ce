// Flows and matchings are checked by their certificates, which prove them without a second solver.
#include <cmath>
#include <map>
#include <random>
#include <set>

#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

using Ends = std::pair<std::size_t, std::size_t>;

auto maxflow_of(const Graph& graph, MaxflowOptions options, bool MaxflowOptions::*form = nullptr) {
  if (form != nullptr) options.*form = true;
  return [=](RowSink& rows, const Settings& settings) { return maxflow(graph, options, rows, settings); };
}

// It is long enough to be put in the locality order.
constexpr std::uint64_t kLongSide = 23;
// It has two regions.
constexpr std::uint64_t kRegionSide = 70;
// In a cramped run, the heights of so many nodes must be got by a join.
constexpr std::uint64_t kNodesPastSpare = 5000;

// Its heights outgrow a byte.
TestGraph ladder() {
  std::mt19937_64 random(1);
  TestGraph input{.edges = {}, .directed = false, .weighted = true};
  for (std::uint64_t node = 0; node < 1200; ++node) {
    input.edges.push_back({node, node + 2, static_cast<double>(20 + random() % 20)});
    if (node % 2 == 0) input.edges.push_back({node, node + 1, static_cast<double>(1 + random() % 20)});
  }
  return input;
}

TestGraph with_self_loops(TestGraph input) {
  for (std::size_t i = 0, edges = input.edges.size(); i < edges; i += 2)
    input.edges.push_back({input.edges[i].target, input.edges[i].target, 0.1});
  return input;
}

TestGraph flow_input(int kind) {
  if (kind == 0) return lattice(1, kLongSide);
  if (kind == 11) return lattice(1, kRegionSide);
  if (kind == 12) return ladder();
  if (kind == 13) return with_self_loops(random_graph(kind, kNodesPastSpare, 3 * kNodesPastSpare));
  TestGraph input = random_graph(kind, 150, 600);
  input.timed = kind % 3 == 0;  // which keeps repeats
  for (std::size_t i = 0; i < input.edges.size(); ++i) {
    double& weight = input.edges[i].weight;
    if (kind > 8) weight = std::round(weight * 10) * 0x1p40;
    // Long fractions, of which no two sums are equal but for rounding: that would leave the nearest cut in doubt.
    if (kind > 4 && kind <= 8) weight /= std::sqrt(static_cast<double>(1000 + i));
    if (kind > 6 && i % 50 == 0) weight = 1e300;
  }
  return input;
}

// The capacities less a flow. It checks that no capacity is passed.
struct PlainResidual {
  PlainResidual(const PlainGraph& graph, const Table& flows, double slack) : gain(graph.size()) {
    for (std::size_t node = 0; node < graph.size(); ++node) {
      for (const PlainGraph::Arc& arc : graph.out[node]) residual[{node, arc.node}] += arc.weight;
    }
    bool within = true;
    for (const std::vector<double>& row : flows.rows) {
      const Ends ends{graph.number(row[0]), graph.number(row[1])};
      within = within && row[2] > 0 && (residual[ends] -= row[2]) > -slack;
      gain[ends.first] -= row[2];
      gain[ends.second] += row[2];
    }
    CHECK(within);
    for (const std::vector<double>& row : flows.rows) residual[{graph.number(row[1]), graph.number(row[0])}] += row[2];
  }

  // Spreads 1 to every node with a way to one that has it.
  void spread_back(std::vector<double>& sides, double slack) const {
    for (bool grew = true; std::exchange(grew, false);) {
      for (const auto& [ends, left] : residual) {
        if (left > slack && sides[ends.second] == 1 && std::exchange(sides[ends.first], 1) == 0) grew = true;
      }
    }
  }

  std::map<Ends, double> residual;
  std::vector<double> gain;
};

std::vector<std::vector<double>> arcs_across(const PlainGraph& graph, const std::vector<double>& sides) {
  std::vector<std::vector<double>> rows;
  for (std::size_t node = 0; node < graph.size(); ++node) {
    for (const PlainGraph::Arc& arc : graph.out[node]) {
      if (sides[node] >= sides[arc.node]) continue;
      rows.push_back({static_cast<double>(graph.ids[node]), static_cast<double>(graph.ids[arc.node]), arc.weight});
    }
  }
  std::sort(rows.begin(), rows.end());
  return rows;
}

TEST_CASE("a maximum flow is conserved, and fills the cut nearest the targets", "[large]") {
  const Sandbox sandbox;
  const TestGraph input = flow_input(GENERATE(range(0, 14)));
  const PlainGraph plain(input);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  constexpr std::size_t kEnds = 6;
  MaxflowOptions options;
  std::vector<double> sides(plain.size());
  for (std::size_t i = 0; i < kEnds; ++i) {
    options.sources.push_back(std::to_string(plain.ids[i]));
    options.targets.push_back(std::to_string(plain.ids[plain.size() - 1 - i]));
    sides[plain.size() - 1 - i] = 1;
  }
  const Answer flows = roomy_and_cramped(sandbox, maxflow_of(graph, options, &MaxflowOptions::flows));
  const auto flow = flows.summary<double>("flow");
  REQUIRE(flow > 0);
  REQUIRE(flow < 1e300);
  const double slack = flow * 1e-12;
  const PlainResidual residual(plain, flows.table, slack);
  double arrived = 0;
  double lost = 0;
  for (std::size_t node = kEnds; node < plain.size(); ++node) {
    arrived += sides[node] * residual.gain[node];
    lost = std::max(lost, (1 - sides[node]) * std::fabs(residual.gain[node]));
  }
  CHECK(lost < slack);
  CHECK(std::fabs(arrived - flow) < slack);

  residual.spread_back(sides, slack);
  CHECK(std::count(sides.begin(), sides.begin() + kEnds, 0) == kEnds);
  Table found_sides;
  maxflow_of(graph, options, &MaxflowOptions::sides)(found_sides, sandbox.roomy());
  CHECK(found_sides.column(1) == sides);
  const Answer cut = roomy_and_cramped(sandbox, maxflow_of(graph, options));
  CHECK(cut.table.rows == arcs_across(plain, sides));
  CHECK(cut.stats.summary == flows.stats.summary);
  CHECK(cut.summary<std::uint64_t>("cut_edges") == cut.table.rows.size());
}

TEST_CASE("maxflow is exact whatever the size of the capacities") {
  const Sandbox sandbox;
  const auto flow_through = [&](const std::vector<TestEdge>& edges) {
    const Graph graph = TestGraph{edges, true, true, true}.import(sandbox, sandbox.roomy());
    return roomy_and_cramped(sandbox, maxflow_of(graph, {{"1"}, {"3"}})).summary<double>("flow");
  };
  CHECK(flow_through({{1, 2, 1e300}, {2, 3, 0x1p53 - 1}}) == 0x1p53 - 1);
  CHECK(flow_through({{1, 2, 1e18}, {2, 3, 0.1, 1}, {2, 3, 0.2, 2}}) == 0.3);
  CHECK(flow_through({{1, 2, 1e300}, {2, 3, 1e-300}}) == 1e-300);
  CHECK(flow_through({{1, 2, 0}, {2, 3, 0}}) == 0);
  CHECK(flow_through({{1, 1, 4}, {3, 3, 4}}) == 0);
  for (const double each : {0x1p30, 0x1p61}) {
    std::vector<TestEdge> repeats(9);
    for (int time = 0; time < 9; ++time) repeats[time] = {1, 3, each, static_cast<double>(time)};
    CHECK(flow_through(repeats) == 9 * each);
  }
}

TEST_CASE("flows are conserved beside a flow that dwarfs them") {
  const Sandbox sandbox;
  const auto result_of = [&](double great, bool MaxflowOptions::*form) {
    const Graph graph =
        TestGraph{{{1, 3, great}, {1, 2, 0.001}, {2, 3, 0.5}}, true, true}.import(sandbox, sandbox.roomy());
    return roomy_and_cramped(sandbox, maxflow_of(graph, {{"1"}, {"3"}}, form)).table.rows;
  };
  using Rows = std::vector<std::vector<double>>;
  CHECK(result_of(1e18, &MaxflowOptions::flows) == Rows{{1, 2, 0.001}, {1, 3, 1e18}, {2, 3, 0.001}});
  CHECK(result_of(1e18, nullptr) == Rows{{1, 2, 0.001}, {1, 3, 1e18}});
  CHECK(result_of(1e300, &MaxflowOptions::flows) == Rows{{1, 3, 1e300}});
}

TEST_CASE("excesses on a long path travel together", "[large]") {
  constexpr std::uint64_t kNodes = 2000;
  const Sandbox sandbox;
  const bool fed = GENERATE(false, true);
  TestGraph input{.edges = {{0, 1, fed ? 1.0 : kNodes}}, .weighted = true};
  for (std::uint64_t node = 1; node + 1 < kNodes; ++node) {
    input.edges.push_back({node, node + 1, static_cast<double>(fed ? kNodes / 4 : kNodes - node)});
    if (fed) input.edges.push_back({0, node + 1, 1});
  }
  const Graph graph = input.import(sandbox, sandbox.roomy());
  const Answer answer =
      roomy_and_cramped(sandbox, maxflow_of(graph, {{"0"}, {std::to_string(kNodes - 1)}}, &MaxflowOptions::flows));
  CHECK(answer.summary<double>("flow") == (fed ? kNodes / 4 + 1 : 2));
  std::uint64_t visits = 0;
  for (const RoundStats& round : answer.stats.rounds) visits += round.active;
  CHECK(visits < 100 * kNodes);  // alone, they would take 1,000 steps each
}

TEST_CASE("maxflow resumes, and refuses what has no answer") {
  const Sandbox sandbox;
  const Graph graph = lattice(2, kLongSide).import(sandbox, sandbox.cramped());
  check_resumes(sandbox, 1, maxflow_of(graph, {{"30", "31", "50"}, {"495"}}, &MaxflowOptions::flows));
  check_resumes(sandbox, 1, maxflow_of(graph, {{"30", "31", "50"}, {"495"}}));
  Table table;
  CHECK_THROWS_WITH(maxflow(graph, {{"1", "2"}, {"2"}}, table, sandbox.roomy()), Catch::Contains("node 2 is both"));
  CHECK_THROWS_AS(maxflow(graph, {{"1"}, {}}, table, sandbox.roomy()), UsageError);
  CHECK_THROWS_AS(maxflow(graph, {{"1"}, {"999"}}, table, sandbox.roomy()), UsageError);
  CHECK_THROWS_AS(maxflow(graph, {{"1"}, {"2"}, true, true}, table, sandbox.roomy()), UsageError);
  const Graph negative = TestGraph{{{1, 2, -1}}, true, true}.import(sandbox, sandbox.roomy());
  CHECK_THROWS_AS(maxflow(negative, {{"1"}, {"2"}}, table, sandbox.roomy()), InputError);
  CHECK(table.columns.empty());
}

auto matching_of(const Graph& graph, bool cover) {
  return [=](RowSink& rows, const Settings& settings) { return matching(graph, {cover}, rows, settings); };
}

// Even ids are on one side, and odd ones on the other.
TestGraph two_sided(int kind) {
  if (kind == 0) return shuffled_chain(1, 1501);
  if (kind == 1) return lattice(1, kLongSide);
  if (kind == 9) return lattice(1, kRegionSide);
  std::mt19937_64 random(kind);
  const std::uint64_t nodes = kind == 8 ? kNodesPastSpare : 300;
  TestGraph input = random_graph(kind, nodes, nodes * kind * 2 / 3);
  input.timed = true;
  for (TestEdge& edge : input.edges) {
    edge = {2 * edge.source, 2 * (kind % 2 == 0 ? random() % nodes : edge.target) + 1, 1, edge.time};
    if (kind < 6 && random() % 2 == 0) std::swap(edge.source, edge.target);
  }
  return input;
}

TEST_CASE("a matching is as large as a vertex cover", "[large]") {
  const Sandbox sandbox;
  const TestGraph input = two_sided(GENERATE(range(0, 10)));
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const Answer pairs = roomy_and_cramped(sandbox, matching_of(graph, false));
  const std::vector<double> cover = roomy_and_cramped(sandbox, matching_of(graph, true)).table.column(0);
  CHECK(cover.size() == pairs.table.rows.size());
  CHECK(cover.size() == pairs.summary<std::uint64_t>("matched"));
  CHECK(std::is_sorted(pairs.table.rows.begin(), pairs.table.rows.end()));

  std::set<std::vector<double>> edges;
  for (const TestEdge& edge : input.edges) {
    const auto [lesser, greater] = std::minmax(edge.source, edge.target);
    edges.insert({static_cast<double>(lesser), static_cast<double>(greater)});
  }
  CHECK(std::ranges::includes(edges, pairs.table.rows));
  CHECK(std::ranges::all_of(edges, [&](const std::vector<double>& ends) {
    return std::ranges::binary_search(cover, ends[0]) || std::ranges::binary_search(cover, ends[1]);
  }));
  std::set<double> matched;
  for (const std::vector<double>& ends : pairs.table.rows) matched.insert(ends.begin(), ends.end());
  CHECK(matched.size() == 2 * cover.size());
}

TEST_CASE("matching takes the sides of a bipartite import, and resumes") {
  const Sandbox sandbox;
  TestGraph input = two_sided(GENERATE(1, 6));
  input.directed = input.timed = true;
  for (TestEdge& edge : input.edges) {
    if (edge.source % 2 != 0) std::swap(edge.source, edge.target);
  }
  ImportOptions options;
  options.bipartite = true;
  options.time_column = "4";
  const Graph graph = import_temporary({sandbox.write("sides.txt", input.text())}, options, sandbox.cramped()).graph;
  const Answer given = roomy_and_cramped(sandbox, matching_of(graph, false));
  CHECK(given.table.texts.at(0).starts_with("left:"));
  CHECK(given.table.texts.at(1).starts_with("right:"));
  const auto found = matching_of(input.import(sandbox, sandbox.cramped()), false);
  CHECK(roomy_and_cramped(sandbox, found).stats.summary == given.stats.summary);
  check_resumes(sandbox, 1, found);
}

TEST_CASE("matching names a node on an odd cycle") {
  const Sandbox sandbox;
  Table table;
  const auto run = [&](const TestGraph& input) {
    matching(input.import(sandbox, sandbox.cramped()), {}, table, sandbox.cramped());
  };
  CHECK_THROWS_WITH(run({{{1, 2}, {2, 3}, {3, 7}, {7, 8}, {8, 3}, {8, 9}}}),
                    Catch::Contains("node 7 is on an odd cycle"));
  CHECK_THROWS_WITH(run({{{1, 2}, {2, 2}}}), Catch::Contains("node 2 has a self-loop"));
  TestGraph tailed{{{500, 501}, {501, 502}, {502, 500}}};
  for (std::uint64_t i = 0; i < 500; ++i) tailed.edges.push_back({i * 7 % 501 + 1000, (i + 1) * 7 % 501 + 1000});
  tailed.edges.push_back({1000, 500});
  CHECK_THROWS_WITH(run(tailed), Catch::Matches(".*node 50[0-2] is on an odd cycle.*"));
  CHECK(table.columns.empty());
}

}  // namespace
}  // namespace graphmill::test
