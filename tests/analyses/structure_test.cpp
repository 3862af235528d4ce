// degree, wcc, msf, triangles and lcc, against plain in-memory versions and closed forms.
#include <algorithm>
#include <atomic>
#include <map>
#include <random>
#include <set>

#include "graphmill/analyses.hpp"
#include "graphmill/error.hpp"
#include "io/tuning.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace graphmill::test {
namespace {

using StructureRows = std::vector<std::vector<double>>;

double real(std::uint64_t count) { return static_cast<double>(count); }

StructureRows plain_degree(const PlainGraph& graph) {
  StructureRows rows;
  for (std::size_t node = 0; node < graph.size(); ++node) {
    rows.push_back({real(graph.ids[node]), real(graph.in[node].size()), real(graph.out[node].size())});
  }
  return rows;
}

StructureRows plain_histogram(const PlainGraph& graph) {
  std::map<std::size_t, std::pair<double, double>> nodes;
  for (std::size_t node = 0; node < graph.size(); ++node) {
    ++nodes[graph.in[node].size()].first;
    ++nodes[graph.out[node].size()].second;
  }
  StructureRows rows;
  for (const auto& [degree, counts] : nodes) rows.push_back({real(degree), counts.first, counts.second});
  return rows;
}

std::set<std::size_t> distinct_neighbours(const PlainGraph& graph, std::size_t node) {
  std::set<std::size_t> neighbours;
  for (const auto& arc : graph.out[node]) neighbours.insert(arc.node);
  for (const auto& arc : graph.in[node]) neighbours.insert(arc.node);
  neighbours.erase(node);
  return neighbours;
}

StructureRows plain_wcc(const PlainGraph& graph) {
  StructureRows rows(graph.size());
  for (std::size_t least = 0; least < graph.size(); ++least) {
    for (std::vector<std::size_t> open{least}; !open.empty();) {
      const std::size_t node = open.back();
      open.pop_back();
      if (!rows[node].empty()) continue;
      rows[node] = {real(graph.ids[node]), real(graph.ids[least])};
      for (const std::size_t next : distinct_neighbours(graph, node)) open.push_back(next);
    }
  }
  return rows;
}

// By Prim's method, which finds the same forest as any other once ties are broken.
StructureRows plain_msf(const PlainGraph& graph) {
  StructureRows rows;
  std::vector<bool> reached(graph.size());
  std::set<std::tuple<double, std::size_t, std::size_t>> border;
  const auto reach = [&](std::size_t node) {
    reached[node] = true;
    for (const auto* arcs : {&graph.out[node], &graph.in[node]}) {
      for (const auto& arc : *arcs) border.emplace(arc.weight, std::min(node, arc.node), std::max(node, arc.node));
    }
  };
  for (std::size_t start = 0; start < graph.size(); ++start) {
    if (!reached[start]) reach(start);
    while (!border.empty()) {
      const auto [weight, lesser, greater] = border.extract(border.begin()).value();
      if (reached[lesser] && reached[greater]) continue;
      rows.push_back({real(graph.ids[lesser]), real(graph.ids[greater]), weight});
      reach(reached[lesser] ? greater : lesser);
    }
  }
  std::sort(rows.begin(), rows.end());
  return rows;
}

StructureRows plain_neighbourhoods(const PlainGraph& graph, bool clustering) {
  StructureRows rows;
  for (std::size_t node = 0; node < graph.size(); ++node) {
    const std::set<std::size_t> around = distinct_neighbours(graph, node);
    std::set<std::pair<std::size_t, std::size_t>> links;
    for (const std::size_t from : around) {
      for (const auto& arc : graph.out[from]) {
        if (arc.node == from || !around.contains(arc.node)) continue;
        links.emplace(clustering ? from : std::min(from, arc.node), clustering ? arc.node : std::max(from, arc.node));
      }
    }
    const double pairs = clustering && !links.empty() ? real(around.size() * (around.size() - 1)) : 1;
    rows.push_back({real(graph.ids[node]), real(links.size()) / pairs});
  }
  return rows;
}

struct StructureCase {
  std::string name;
  Stats (*run)(const Graph&, const RowOptions&, RowSink&, const Settings&);
  StructureRows (*plain)(const PlainGraph&);
};

template <bool kHistogram>
Stats run_degree(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  return degree(graph, {options, kHistogram}, rows, settings);
}

const std::vector<StructureCase> kStructureCases = {
    {"degree", run_degree<false>, plain_degree},
    {"histogram", run_degree<true>, plain_histogram},
    {"wcc", wcc, plain_wcc},
    {"msf", msf, plain_msf},
    {"triangles", triangles, [](const PlainGraph& graph) { return plain_neighbourhoods(graph, false); }},
    {"lcc", lcc, [](const PlainGraph& graph) { return plain_neighbourhoods(graph, true); }}};

// Edges between any two nodes, so that with few of them there are components of every size.
TestGraph even_graph(std::uint64_t seed, std::uint64_t nodes, std::uint64_t edges) {
  std::mt19937_64 random(seed);
  TestGraph graph{.edges = {}, .directed = seed % 2 == 1, .weighted = true};
  while (graph.edges.size() < edges)
    graph.edges.push_back({random() % nodes, random() % nodes, real(random() % 9) - 4});
  return graph;
}

// Two components, each with a hub that all its leaves point to. Only a few leaves tie each lesser hub to it, so a
// run that forgot what those had marked would leave that hub alone.
TestGraph leaves_of_hubs(bool directed) {
  constexpr std::uint64_t kLeaves = 3000;
  TestGraph graph{.edges = {}, .directed = directed};
  for (std::uint64_t leaf = 0; leaf < kLeaves; ++leaf) {
    const std::uint64_t component = leaf % 3 == 0 ? 1 : 0;
    graph.edges.push_back({kLeaves + leaf, component});
    for (std::uint64_t hub = 0; hub < 6; ++hub)
      graph.edges.push_back({kLeaves + leaf, 2 * (1 + leaf / 20 + hub) + component});
  }
  return graph;
}

TestGraph structure_graph(int shape) {
  switch (shape) {
    case 0:
      return {.edges = {{5, 5}}};
    case 1:
      return random_graph(1, 2500, 4000);
    case 2:
      return random_graph(2, 2500, 4000);
    case 3:
      return even_graph(3, 6000, 3300);
    case 4:
      return even_graph(4, 3000, 4000);
    case 5:
      return lattice(5, 50);
    default:
      // Dense, with edges both ways and repeats that differ in time.
      TestGraph graph = random_graph(7, 150, 4000);
      graph.timed = true;
      return graph;
  }
}

template <class T>
T structure_summary(const Stats& stats, const std::string& name) {
  return std::get<T>(std::map(stats.summary.begin(), stats.summary.end()).at(name));
}

}  // namespace

TEST_CASE("analyses of structure match plain ones at any memory", "[structure]") {
  const Sandbox sandbox;
  const int shape = GENERATE(range(0, 7));
  const TestGraph source = structure_graph(shape);
  const PlainGraph plain(source);
  for (const Settings& settings : {sandbox.cramped(shape % 2 + 2), sandbox.roomy(shape % 2 + 1)}) {
    const Graph graph = source.import(sandbox, settings);
    for (const StructureCase& analysis : kStructureCases) {
      CAPTURE(shape, analysis.name, settings.threads);
      Table table;
      analysis.run(graph, {}, table, settings);
      REQUIRE(table.ended);
      REQUIRE((table.rows == analysis.plain(plain)));
    }
  }
}

TEST_CASE("top rows of structure have the largest last column, ties in row order", "[structure]") {
  const Sandbox sandbox;
  const TestGraph source = random_graph(3, 200, 600);
  const Graph graph = source.import(sandbox, sandbox.roomy());
  const std::uint64_t top = GENERATE(7, 1000);
  for (const StructureCase& analysis : kStructureCases) {
    CAPTURE(analysis.name, top);
    StructureRows expected = analysis.plain(PlainGraph(source));
    std::stable_sort(expected.begin(), expected.end(),
                     [](const auto& a, const auto& b) { return a.back() > b.back(); });
    expected.resize(std::min<std::size_t>(top, expected.size()));
    Table table;
    analysis.run(graph, {.top = top}, table, sandbox.cramped());
    REQUIRE(table.rows == expected);
  }
}

TEST_CASE("analyses of structure resume, also with other memory", "[structure]") {
  const Sandbox sandbox;
  const TestGraph source =
      GENERATE(even_graph(5, 5000, 6000), random_graph(2, 4000, 3000), leaves_of_hubs(true), leaves_of_hubs(false));
  const Graph graph = source.import(sandbox, sandbox.cramped());
  Settings later = sandbox.cramped(1);
  Tuning tuning = *later.tuning;
  tuning.spare_bytes = GENERATE(3000, 1000000);
  later.tuning = &tuning;
  for (const StructureCase& analysis : kStructureCases) {
    const StructureRows expected = analysis.plain(PlainGraph(source));
    CAPTURE(analysis.name, tuning.spare_bytes);
    std::atomic<bool> cancel = false;
    Settings first = sandbox.cramped();
    first.checkpoint_every = 0;
    first.cancel = &cancel;
    first.on_progress = [&](const Progress& progress) { cancel = cancel || progress.round == 2; };
    RowCallback refuse([](std::span<const Value> /*cells*/) { throw Cancelled(); });
    REQUIRE_THROWS_AS(analysis.run(graph, {}, refuse, first), Cancelled);
    Table table;
    REQUIRE(analysis.run(graph, {}, table, later).resumed_from_round == 1);
    REQUIRE((table.rows == expected));
  }
}

TEST_CASE("a shuffled chain is contracted in a logarithm of rounds", "[structure]") {
  const Sandbox sandbox;
  const Graph graph = shuffled_chain(1, 20000).import(sandbox, sandbox.roomy());
  Table labels;
  const Stats components = wcc(graph, {}, labels, sandbox.cramped());
  REQUIRE((labels.column(1) == std::vector<double>(20000, 0)));
  REQUIRE(structure_summary<std::uint64_t>(components, "components") == 1);
  REQUIRE(structure_summary<std::uint64_t>(components, "largest_component") == 20000);
  Table edges;
  const Stats forest = msf(graph, {}, edges, sandbox.cramped());
  REQUIRE(structure_summary<double>(forest, "forest_weight") == 19999);
  for (const Stats& stats : {components, forest}) {
    REQUIRE(stats.rounds.size() >= 4);
    REQUIRE(stats.rounds.size() <= 7);
  }
}

TEST_CASE("a wheel has a triangle for each spoke, whichever way its hub's edges point", "[structure]") {
  constexpr std::uint64_t kSpokes = 1000;
  const Sandbox sandbox;
  const bool outward = GENERATE(false, true);
  TestGraph wheel;
  for (std::uint64_t rim = 0; rim < kSpokes; ++rim) {
    wheel.edges.push_back({rim, (rim + 1) % kSpokes});
    wheel.edges.push_back({outward ? kSpokes : rim, outward ? rim : kSpokes});
  }
  const Graph graph = wheel.import(sandbox, sandbox.cramped());
  Table counts;
  const Stats stats = triangles(graph, {}, counts, sandbox.cramped());
  REQUIRE(structure_summary<std::uint64_t>(stats, "triangles") == kSpokes);
  REQUIRE(stats.rounds.size() > 1);
  REQUIRE(counts.rows.front()[1] == 2);
  REQUIRE(counts.rows.back()[1] == kSpokes);
  Table clustering;
  REQUIRE(structure_summary<double>(lcc(graph, {}, clustering, sandbox.cramped()), "average_clustering") ==
          Approx((kSpokes / 3.0 + 1.0 / (kSpokes - 1)) / (kSpokes + 1)));
}

}  // namespace graphmill::test
