#include <cmath>
#include <queue>

#include "graphmill/graphmill.hpp"
#include "io/tuning.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace graphmill::test {
namespace {

constexpr double kNoPath = std::numeric_limits<double>::infinity();

struct SearchCase {
  const PlainGraph& graph;
  std::vector<std::size_t> sources;
  bool weighted;
  Direction direction = Direction::out;

  [[nodiscard]] std::vector<PlainGraph::Arc> arcs(std::size_t node) const {
    std::vector<PlainGraph::Arc> all;
    if (direction != Direction::in) all = graph.out[node];
    if (direction != Direction::out) all.insert(all.end(), graph.in[node].begin(), graph.in[node].end());
    for (PlainGraph::Arc& arc : all) arc.weight = weighted ? arc.weight : 1;
    return all;
  }

  [[nodiscard]] std::vector<double> dijkstra() const {
    std::vector<double> distance(graph.size(), kNoPath);
    std::priority_queue<std::pair<double, std::size_t>, std::vector<std::pair<double, std::size_t>>, std::greater<>>
        open;
    for (const std::size_t source : sources) open.emplace(0, source);
    while (!open.empty()) {
      const auto [reached, node] = open.top();
      open.pop();
      if (distance[node] != kNoPath) continue;
      distance[node] = reached;
      for (const PlainGraph::Arc& arc : arcs(node)) open.emplace(reached + arc.weight, arc.node);
    }
    return distance;
  }

  // Level by level over tight edges, taking each level in id order. Unreached nodes get graph.size().
  [[nodiscard]] std::vector<std::size_t> parents() const {
    const std::vector<double> distance = dijkstra();
    std::vector<std::size_t> parent(graph.size(), graph.size());
    for (const std::size_t source : sources) parent[source] = source;
    for (std::vector<std::size_t> level = sources, next; !level.empty(); level = std::exchange(next, {})) {
      std::sort(level.begin(), level.end());
      for (const std::size_t node : level) {
        for (const PlainGraph::Arc& arc : arcs(node)) {
          if (parent[arc.node] != graph.size() || distance[node] + arc.weight != distance[arc.node]) continue;
          parent[arc.node] = node;
          next.push_back(arc.node);
        }
      }
    }
    return parent;
  }

  Stats run(const Graph& stored, SearchOptions options, Table& table, const Settings& settings) const {
    for (const std::size_t source : sources) options.sources.push_back(std::to_string(graph.ids[source]));
    options.direction = direction;
    return weighted ? sssp(stored, options, table, settings) : bfs(stored, options, table, settings);
  }
};

TestGraph search_input(int kind) {
  if (kind == 0) return shuffled_chain(1, 700);
  if (kind == 1) return lattice(1, 30);
  return random_graph(kind, 600, kind < 4 ? 4000 : 900);
}

TEST_CASE("searches match Dijkstra's distances and the plain choice of parents") {
  const Sandbox sandbox;
  const int kind = GENERATE(0, 1, 2, 3, 5);
  const TestGraph input = search_input(kind);
  const PlainGraph plain(input);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  for (const bool weighted : {false, true}) {
    for (const Direction direction : {Direction::out, Direction::in, Direction::both}) {
      const SearchCase search{plain, {plain.number(input.edges[0].source), plain.size() / 2}, weighted, direction};
      std::vector<double> parent_ids;
      for (const std::size_t parent : search.parents()) {
        parent_ids.push_back(parent == plain.size() ? Table::kText : static_cast<double>(plain.ids[parent]));
      }
      for (const Settings& settings : {sandbox.cramped(3), sandbox.roomy()}) {
        CAPTURE(kind, weighted, direction, settings.threads);
        SearchOptions options;
        options.parents = true;
        Table table;
        search.run(graph, options, table, settings);
        REQUIRE(table.column(1) == search.dijkstra());
        REQUIRE(table.column(2) == parent_ids);
      }
    }
  }
}

TEST_CASE("wide levels start from the nodes that are left once the reversed view is there, and send less") {
  // Hubs then have several blocks, and blocks do not line up with pages.
  static constexpr Tuning kSmallBlocks{.block_arcs = 48, .block_nodes = 16, .page_bits = 6};
  const Sandbox sandbox;
  const TestGraph input = random_graph(1, 2000, 30000);
  const PlainGraph plain(input);
  Settings settings = sandbox.roomy(3);
  settings.tuning = &kSmallBlocks;
  const Graph graph = input.import(sandbox, settings);
  const auto messages = [&](Direction direction, const SearchOptions& options = {}) {
    const SearchCase search{plain, {plain.number(input.edges[0].source)}, false, direction};
    std::vector<double> expected = search.dijkstra();
    std::ranges::replace_if(
        expected, [&](double hops) { return options.max_depth && hops > 2; }, kNoPath);
    Table table;
    std::uint64_t sent = 0;
    for (const RoundStats& round : search.run(graph, options, table, settings).rounds) sent += round.messages;
    CHECK(table.column(1) == expected);
    return sent;
  };
  const std::uint64_t pushed = messages(Direction::out);
  CHECK(messages(Direction::in) < pushed / 2);
  CHECK(messages(Direction::out) < pushed / 2);
  CHECK(messages(Direction::both) < pushed);
  SearchOptions limited;
  limited.max_depth = 2;
  messages(Direction::out, limited);
}

TEST_CASE("a limit leaves farther nodes unreached") {
  const Sandbox sandbox;
  const TestGraph input = search_input(GENERATE(1, 5));
  const PlainGraph plain(input);
  const bool weighted = GENERATE(false, true);
  const SearchCase search{plain, {plain.number(input.edges[0].source)}, weighted};
  SearchOptions options;
  options.reached_only = true;
  const double limit = weighted ? 2.5 : 3;
  if (weighted) options.max_distance = limit;
  if (!weighted) options.max_depth = 3;
  std::vector<double> expected = search.dijkstra();
  std::erase_if(expected, [&](double distance) { return distance > limit; });

  Table table;
  search.run(input.import(sandbox, sandbox.cramped()), options, table, sandbox.cramped());
  REQUIRE(table.column(1) == expected);
}

TEST_CASE("targets get the paths of the whole tree") {
  const Sandbox sandbox;
  const int kind = GENERATE(0, 1, 3, 5);
  const TestGraph input = search_input(kind);
  const PlainGraph plain(input);
  const SearchCase search{plain, {plain.number(input.edges[0].source)}, GENERATE(false, true)};
  const std::vector<double> distance = search.dijkstra();
  const std::vector<std::size_t> parent = search.parents();

  SearchOptions options;
  std::vector<std::vector<double>> expected;
  for (const std::size_t target : {std::size_t{3}, std::size_t{40}, std::size_t{95}}) {
    options.targets.push_back(std::to_string(plain.ids[target]));
    const auto start = static_cast<std::ptrdiff_t>(expected.size());
    for (std::size_t node = target;; node = parent[node]) {
      expected.insert(expected.begin() + start,
                      {static_cast<double>(plain.ids[target]), static_cast<double>(plain.ids[node]), distance[node]});
      if (parent[node] == node || distance[node] == kNoPath) break;
    }
  }
  const Graph graph = input.import(sandbox, sandbox.cramped());
  for (const Settings& settings : {sandbox.cramped(), sandbox.roomy()}) {
    Table table;
    search.run(graph, options, table, settings);
    CAPTURE(kind, search.weighted);
    REQUIRE(table.rows == expected);
  }
}

TEST_CASE("a chain takes few rounds, and a near target ends the search early") {
  const Sandbox sandbox;
  const TestGraph input = shuffled_chain(2, 5000);
  const Graph graph = input.import(sandbox, sandbox.roomy());
  SearchOptions options;
  options.sources = {std::to_string(input.edges[0].source)};
  Table whole;
  REQUIRE(bfs(graph, options, whole, sandbox.roomy()).rounds.size() < 10);

  options.targets = {std::to_string(input.edges[19].target)};
  Table path;
  std::uint64_t messages = 0;
  for (const RoundStats& round : bfs(graph, options, path, sandbox.roomy()).rounds) messages += round.messages;
  REQUIRE(path.rows.size() == 21);
  REQUIRE(messages <= 42);
}

TEST_CASE("a frontier that swells and shrinks by turns takes few rounds too") {
  const Sandbox sandbox;
  TestGraph diamonds;
  for (std::uint64_t i = 0; i < 3000; i += 3) {
    diamonds.edges.insert(diamonds.edges.end(), {{i, i + 1}, {i, i + 2}, {i + 1, i + 3}, {i + 2, i + 3}});
  }
  SearchOptions options;
  options.sources = {"0"};
  Table table;
  REQUIRE(bfs(diamonds.import(sandbox, sandbox.roomy()), options, table, sandbox.roomy()).rounds.size() < 10);
  REQUIRE(table.rows.back()[1] == 2000);
}

TEST_CASE("searches refuse what they cannot answer") {
  const Sandbox sandbox;
  const auto attempt = [&](std::vector<TestEdge> edges, std::vector<std::string> sources) {
    SearchOptions options;
    options.sources = std::move(sources);
    Table table;
    sssp(TestGraph{.edges = std::move(edges), .weighted = true}.import(sandbox, sandbox.roomy()), options, table,
         sandbox.roomy());
  };
  CHECK_THROWS_AS(attempt({{1, 2, 1}}, {}), UsageError);
  CHECK_THROWS_AS(attempt({{1, 2, 1}}, {"3"}), UsageError);
  CHECK_THROWS_AS(attempt({{1, 2, 1}}, std::vector<std::string>(100000, "1")), UsageError);
  CHECK_THROWS_AS(attempt({{1, 2, -1}}, {"1"}), InputError);
  CHECK_THROWS_AS(attempt({{1, 2, 1e308}, {2, 3, 1e308}}, {"1"}), InputError);
  CHECK_NOTHROW(attempt({{1, 2, 1e308}, {2, 1, 1e308}}, {"1"}));
}

}  // namespace
}  // namespace graphmill::test
