// --sources, --pairs, reach --target and --trace against plain searches.
#include <algorithm>
#include <cmath>
#include <random>
#include <set>

#include "results/result_text.hpp"

namespace graphmill::test {
namespace {

// Bellman and Ford's method, with all nodes sending at once in each round.
std::vector<double> plain_distances(const PlainGraph& graph, std::size_t source, bool weighted, Direction direction,
                                    std::size_t rounds = SIZE_MAX) {
  std::vector<double> distances(graph.size(), HUGE_VAL);
  distances[source] = 0;
  for (std::vector<double> before; before != distances && rounds-- > 0;) {
    before = distances;
    for (std::size_t node = 0; node < graph.size(); ++node) {
      for (const PlainGraph::Arc& arc : graph.out[node]) {
        const double length = weighted ? arc.weight : 1;
        if (direction != Direction::in) distances[arc.node] = std::min(distances[arc.node], before[node] + length);
        if (direction != Direction::out) distances[node] = std::min(distances[node], before[arc.node] + length);
      }
    }
  }
  return distances;
}

TEST_CASE("pairs get the distances of single searches") {
  const std::string shape = GENERATE("directed", "undirected", "chain");
  const std::string way = GENERATE("bfs", "bfs in", "bfs both, near", "sssp");
  CAPTURE(shape, way);
  const Sandbox sandbox;
  const TestGraph source =
      shape == "chain" ? shuffled_chain(1, 60) : random_graph(shape == "directed" ? 1 : 2, 200, 350);
  const Graph graph = source.import(sandbox, sandbox.cramped());
  const PlainGraph plain(source);
  std::mt19937 random(9);
  std::set<std::pair<std::size_t, std::size_t>> pairs;
  std::string listed = "from,to\n";
  // The first source has more targets than a batch holds.
  for (std::size_t i = 0; i < 60; ++i) {
    const std::size_t from = i < 40 ? 3 : random() % plain.size();
    const std::size_t to = i == 50 ? from : random() % plain.size();
    pairs.emplace(from, to);
    listed += fmt::format("{},{}\n", plain.ids[from], plain.ids[to]);
  }
  SearchOptions options;
  options.pairs_file = sandbox.write("pairs.csv", listed);
  options.direction = way == "bfs in" ? Direction::in : way == "bfs both, near" ? Direction::both : Direction::out;
  options.reached_only = way == "bfs both, near";
  if (options.reached_only) options.max_depth = 3;

  std::string expected = "source\ttarget\tdistance\n";
  for (const auto& [from, to] : pairs) {
    const double distance = plain_distances(plain, from, way == "sssp", options.direction)[to];
    if (!options.reached_only || distance <= 3)
      expected += fmt::format("{}\t{}\t{}\n", plain.ids[from], plain.ids[to], distance);
  }
  const auto analysis = call_of(way == "sssp" ? sssp : bfs, graph, options);
  CHECK(result_text(sandbox, analysis) == expected);
  if (shape == "directed" && !options.reached_only) check_resumes(sandbox, way == "sssp" ? 25 : 2, analysis);
}

TEST_CASE("a file of sources is as many --source") {
  const Sandbox sandbox;
  const TestGraph source = random_graph(1, 500, 900);
  const Graph graph = source.import(sandbox, sandbox.cramped());
  SearchOptions typed;
  typed.parents = GENERATE(false, true);
  SearchOptions listed = typed;
  std::string ids;
  for (std::size_t i = 0; i < 30; ++i) ids += typed.sources.emplace_back(std::to_string(source.edges[i].target)) + '\n';
  listed.sources_file = sandbox.write("sources.txt", ids);
  listed.sources = {typed.sources.emplace_back(std::to_string(source.edges.back().source))};
  CHECK(result_text(sandbox, call_of(sssp, graph, listed)) == result_text(sandbox, call_of(sssp, graph, typed)));
  check_resumes(sandbox, 2, call_of(sssp, graph, listed));
}

TEST_CASE("an unknown node in a file is refused with its line and the nearest") {
  using Catch::Contains;
  const Sandbox sandbox;
  const Graph graph = import_temporary({sandbox.write("g.txt", "Oslo Bergen\n")}, {}, sandbox.roomy()).graph;
  Table rows;
  SearchOptions options;
  options.sources_file = sandbox.write("s.txt", "Oslo\nBergn\n");
  CHECK_THROWS_WITH(bfs(graph, options, rows, sandbox.roomy()), Contains("s.txt:2") && Contains("'Bergen'"));
  options.sources_file.clear();
  options.pairs_file = sandbox.write("p.csv", "from,to\nOslo,Bergen\nOslo,Osol\n");
  CHECK_THROWS_WITH(bfs(graph, options, rows, sandbox.roomy()), Contains("p.csv:3") && Contains("'Oslo'"));
  sandbox.write("p.csv", "Oslo\nBergen\n");
  CHECK_THROWS_AS(bfs(graph, options, rows, sandbox.roomy()), InputError);
  CHECK(rows.columns.empty());
}

TEST_CASE("a journey to a target follows edges in time, and arrives first at every node") {
  const Sandbox sandbox;
  TestGraph source = random_graph(1, 200, 900);
  source.timed = true;
  std::mt19937 random(2);
  for (TestEdge& edge : source.edges) edge.time = static_cast<double>(1 + random() % 12);
  const Graph graph = source.import(sandbox, sandbox.cramped());
  const PlainGraph plain(source);
  const std::size_t start = plain.number(source.edges[0].source);
  std::vector<double> arrivals(plain.size(), HUGE_VAL);
  arrivals[start] = 2;
  for (std::size_t round = 0; round < plain.size(); ++round) {
    for (const TestEdge& edge : source.edges) {
      double& arrival = arrivals[plain.number(edge.target)];
      if (arrivals[plain.number(edge.source)] <= edge.time) arrival = std::min(arrival, edge.time);
    }
  }
  ReachOptions options;
  options.sources = {std::to_string(plain.ids[start])};
  options.from = 2;
  for (std::size_t node = 0; node < plain.size(); node += 5) options.targets.push_back(std::to_string(plain.ids[node]));
  const Table table = roomy_and_cramped(sandbox, call_of(reach, graph, options)).table;
  CHECK(table.columns == std::vector<std::string>{"target", "node", "arrival"});
  std::size_t ended = 0;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const std::vector<double>& row = table.rows[i];
    const std::size_t node = plain.number(static_cast<std::uint64_t>(row[1]));
    CHECK(row[2] == arrivals[node]);
    ended += row[0] == row[1] ? 1U : 0U;
    if (i == 0 || table.rows[i - 1][0] != row[0]) {
      CHECK((node == start || std::isinf(row[2])));
      continue;
    }
    const std::vector<double>& before = table.rows[i - 1];
    CHECK(before[2] <= row[2]);
    CHECK(std::ranges::any_of(plain.out[plain.number(static_cast<std::uint64_t>(before[1]))],
                              [&](const PlainGraph::Arc& arc) { return arc.node == node && arc.time == row[2]; }));
  }
  CHECK(ended == options.targets.size());
  CHECK(table.rows.size() > 2 * ended);
  check_resumes(sandbox, 3, call_of(reach, graph, options));
}

TEST_CASE("a trace has the rows after each plain round") {
  const Sandbox sandbox;
  const TestGraph source = lattice(1, 7);
  const Graph graph = source.import(sandbox, sandbox.cramped());
  const PlainGraph plain(source);
  const std::filesystem::path folder = sandbox.path("deep/rounds");
  const auto file_of = [&](std::size_t round) { return folder / fmt::format("round-{}.tsv", round); };

  SearchOptions search;
  search.sources = {std::to_string(plain.ids[0])};
  search.trace = folder;
  search.top = 1;
  check_resumes(sandbox, 3, call_of(sssp, graph, search));
  for (std::size_t round = 0; round <= 12; ++round) {
    std::string expected = "node\tdistance\n";
    const std::vector<double> distances = plain_distances(plain, 0, true, Direction::out, round);
    for (std::size_t node = 0; node < plain.size(); ++node)
      expected += fmt::format("{}\t{}\n", plain.ids[node], distances[node]);
    CHECK(read_file(file_of(round)) == expected);
  }

  const auto check_rounds = [&](auto* analysis, auto options, std::size_t last) {
    options.trace = folder;
    Table rows;
    analysis(graph, options, rows, sandbox.cramped());
    options.trace.clear();
    for (std::size_t round = 0; round <= last; ++round) {
      options.iterations = round;
      analysis(graph, options, *open_result(sandbox.path("plain.tsv")), sandbox.roomy());
      CHECK(read_file(file_of(round)) == read_file(sandbox.path("plain.tsv")));
    }
  };
  check_rounds(pagerank, PageRankOptions{}, 20);
  check_rounds(cdlp, CdlpOptions{{}, 3}, 3);
  CHECK_FALSE(exists(file_of(4)));
}

}  // namespace
}  // namespace graphmill::test
