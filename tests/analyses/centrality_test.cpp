#include <cmath>
#include <numeric>
#include <random>
#include <set>

#include "analyses/centrality/long_run.hpp"
#include "analyses/centrality/wide_real.hpp"
#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

using Neighbours = std::vector<std::set<std::size_t>>;

Neighbours distinct_neighbours(const PlainGraph& graph, Direction direction) {
  Neighbours lists(graph.size());
  for (std::size_t node = 0; node < graph.size(); ++node) {
    for (const PlainGraph::Arc& arc : graph.out[node]) {
      if (direction != Direction::in) lists[node].insert(arc.node);
      if (direction != Direction::out) lists[arc.node].insert(node);
    }
  }
  return lists;
}

// The exponent of a long double has space for all the counts here.
struct PlainPaths {
  PlainPaths(const Neighbours& lists, std::size_t source) : order{source}, hops(lists.size(), -1), paths(lists.size()) {
    hops[source] = 0;
    paths[source] = 1;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const std::size_t node = order[i];
      for (const std::size_t next : lists[node]) {
        if (hops[next] < 0) hops[order.emplace_back(next)] = hops[node] + 1;
        if (hops[next] == hops[node] + 1) paths[next] += paths[node];
      }
    }
  }

  std::vector<std::size_t> order;
  std::vector<int> hops;
  std::vector<long double> paths;
};

// From the first `sources` nodes.
std::vector<double> plain_betweenness(const TestGraph& input, std::size_t sources) {
  const Neighbours lists = distinct_neighbours(PlainGraph(input), Direction::out);
  std::vector<double> sums(lists.size());
  for (std::size_t source = 0; source < std::min(sources, lists.size()); ++source) {
    const PlainPaths search(lists, source);
    std::vector<double> dependency(lists.size());
    for (std::size_t i = search.order.size() - 1; i > 0; --i) {
      const std::size_t node = search.order[i];
      for (const std::size_t next : lists[node]) {
        if (search.hops[next] != search.hops[node] + 1) continue;
        dependency[node] += static_cast<double>(search.paths[node] / search.paths[next]) * (1 + dependency[next]);
      }
      sums[node] += dependency[node] / (input.directed ? 1 : 2);
    }
  }
  return sums;
}

// Harmonic, and closeness.
std::array<std::vector<double>, 2> plain_distances(const TestGraph& input, Direction direction) {
  const Neighbours lists = distinct_neighbours(PlainGraph(input), direction);
  std::array<std::vector<double>, 2> values;
  for (std::size_t node = 0; node < lists.size(); ++node) {
    const PlainPaths search(lists, node);
    double inverses = 0;
    double sum = 0;
    for (const int hops : search.hops) {
      inverses += hops > 0 ? 1.0 / hops : 0;
      sum += std::max(hops, 0);
    }
    const auto others = static_cast<double>(search.order.size() - 1);
    values[0].push_back(inverses);
    values[1].push_back(sum == 0 ? 0 : others / sum * others / static_cast<double>(lists.size() - 1));
  }
  return values;
}

double mean_relative_error(const std::vector<double>& found, const std::vector<double>& exact) {
  REQUIRE(found.size() == exact.size());
  double sum = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) sum += std::fabs(found[i] - exact[i]) / std::max(exact[i], 1e-6);
  return sum / static_cast<double>(exact.size());
}

template <class Options>
auto centrality_of(Stats (*analysis)(const Graph&, const Options&, RowSink&, const Settings&), const Graph& graph,
                   const Options& options) {
  return [=](RowSink& rows, const Settings& settings) { return analysis(graph, options, rows, settings); };
}

TEST_CASE("betweenness agrees with a plain count of paths") {
  const Sandbox sandbox;
  const int kind = GENERATE(range(0, 6));
  TestGraph input = kind == 0 ? TestGraph{{{5, 5}}} : random_graph(kind, 200, 150 * kind);
  if (kind == 1) input = lattice(1, 9);
  input.timed = kind > 3;  // which keeps repeats
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const Answer answer = roomy_and_cramped(sandbox, centrality_of(betweenness, graph, {}));
  CHECK(mean_relative_error(answer.table.column(1), plain_betweenness(input, graph.info().nodes)) < 1e-12);
  CHECK(answer.summary<std::uint64_t>("sources") == graph.info().nodes);
  CHECK(answer.summary<std::uint64_t>("exact") == 1);
}

TEST_CASE("betweenness counts more paths than a word or a double holds", "[large]") {
  const Sandbox sandbox;
  TestGraph input = lattice(1, 40);
  if (GENERATE(false, true)) {
    input = {};  // 700 times three ways on, beside a plain path of the same length
    for (std::uint64_t i = 0; i < 2100; ++i)
      input.edges.insert(input.edges.end(), {{i / 3, 1000 + i}, {1000 + i, i / 3 + 1}});
    for (std::uint64_t i = 0; i < 1399; ++i) input.edges.push_back({i == 0 ? 0 : 5000 + i, 5001 + i});
    input.edges.push_back({6399, 700});
  }
  BetweennessOptions options;
  options.sources = {"0", "1"};
  const auto analysis = centrality_of(betweenness, input.import(sandbox, sandbox.cramped()), options);
  const Answer answer = roomy_and_cramped(sandbox, analysis);
  CHECK(mean_relative_error(answer.table.column(1), plain_betweenness(input, 2)) < 1e-12);
}

// The sum of all errors over the sum of all values.
double total_error(const std::vector<double>& found, const std::vector<double>& exact) {
  double error = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) error += std::fabs(found[i] - exact[i]);
  return error / std::accumulate(exact.begin(), exact.end(), 0.0);
}

TEST_CASE("a sample of sources is seldom more wrong than it says, nor far less", "[large]") {
  const Sandbox sandbox;
  const int kind = GENERATE(0, 1, 2, 3);
  const TestGraph input = kind == 0 ? lattice(1, 20) : random_graph(kind, 400, kind == 3 ? 500 : 1500);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const std::vector<double> exact = plain_betweenness(input, 400);
  BetweennessOptions options;
  options.samples = 40;
  int understated = 0;
  double ratios = 0;
  for (options.seed = 0; options.seed < 20; ++options.seed) {
    Answer answer;
    answer.stats = betweenness(graph, options, answer.table, sandbox.roomy());
    const double ratio = total_error(answer.table.column(1), exact) / answer.summary<double>("expected_error");
    understated += ratio > 1 ? 1 : 0;
    ratios += ratio;
  }
  CHECK(understated <= 2);
  CHECK(ratios / 20 > 0.3);
  options.samples = 150;
  if (kind == 3) check_resumes(sandbox, 1, centrality_of(betweenness, graph, options));
}

// Floyd and Warshall's distances, in the tenths that test weights are, and the counts of the shortest paths.
struct PlainAllPairs {
  static constexpr double kFar = std::numeric_limits<double>::infinity();

  explicit PlainAllPairs(const PlainGraph& graph)
      : size(graph.size()), tenths(size, std::vector(size, kFar)), paths(size, std::vector(size, 0.0)) {
    for (std::size_t a = 0; a < size; ++a) {
      for (const PlainGraph::Arc& arc : graph.out[a]) {
        tenths[a][arc.node] = std::min(tenths[a][arc.node], std::round(10 * arc.weight));
        paths[a][arc.node] = 1;
      }
    }
    for (std::size_t via = 0; via < size; ++via) {
      for_each_pair_beside(via, [&](std::size_t a, std::size_t b) {
        if (lower(tenths[a][b], tenths[a][via] + tenths[via][b]) == Activity::active) paths[a][b] = 0;
        paths[a][b] += paths_through(a, via, b);
      });
    }
  }

  template <class Take>
  void for_each_pair_beside(std::size_t via, const Take& take) const {
    for (std::size_t pair = 0; pair < size * size; ++pair) {
      if (pair / size != via && pair % size != via && pair / size != pair % size) take(pair / size, pair % size);
    }
  }
  [[nodiscard]] double paths_through(std::size_t a, std::size_t via, std::size_t b) const {
    return tenths[a][via] + tenths[via][b] == tenths[a][b] ? paths[a][via] * paths[via][b] : 0;
  }

  std::size_t size;
  std::vector<std::vector<double>> tenths;
  std::vector<std::vector<double>> paths;
};

TEST_CASE("centralities by weight agree with all pairs' distances", "[large]") {
  const Sandbox sandbox;
  const int kind = GENERATE(range(0, 4));
  TestGraph input = kind == 0 ? lattice(1, 9) : random_graph(kind, 90, 600);
  input.timed = kind == 3;  // which keeps repeats
  for (TestEdge& edge : input.edges) edge.weight = static_cast<double>(1 + std::lround(10 * edge.weight) % 7) / 10;
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const PlainAllPairs all{PlainGraph(input)};
  std::vector<double> between(all.size);
  std::vector<double> inverses(all.size);
  std::vector<double> close(all.size);
  for (std::size_t node = 0; node < all.size; ++node) {
    all.for_each_pair_beside(node, [&](std::size_t a, std::size_t b) {
      if (all.paths[a][b] != 0)
        between[node] += all.paths_through(a, node, b) / all.paths[a][b] / (input.directed ? 1 : 2);
    });
    double others = 0;
    double sum = 0;
    for (std::size_t a = 0; a < all.size; ++a) {
      if (a == node || all.paths[a][node] == 0) continue;
      ++others;
      sum += all.tenths[a][node] / 10;
      inverses[node] += 10 / all.tenths[a][node];
    }
    close[node] = sum == 0 ? 0 : others / sum * others / static_cast<double>(all.size - 1);
  }
  BetweennessOptions paths;
  ClosenessOptions distances;
  paths.weighted = distances.weighted = true;
  const auto error_of = [&](const auto& analysis, const std::vector<double>& exact) {
    return mean_relative_error(roomy_and_cramped(sandbox, analysis).table.column(1), exact);
  };
  CHECK(error_of(centrality_of(betweenness, graph, paths), between) < 1e-12);
  CHECK(error_of(centrality_of(harmonic, graph, distances), inverses) < 1e-12);
  CHECK(error_of(centrality_of(closeness, graph, distances), close) < 1e-12);
}

TEST_CASE("lengths may be of any size, but none is negative, and paths are not counted over 0") {
  const Sandbox sandbox;
  BetweennessOptions paths;
  ClosenessOptions distances;
  paths.weighted = distances.weighted = true;
  const auto on_path = [&](auto analysis, const auto& options, double first, double second) {
    const TestGraph input{.edges = {{1, 2, first}, {2, 3, second}, {3, 2, second}, {3, 3, 0}}, .weighted = true};
    return roomy_and_cramped(sandbox, centrality_of(analysis, input.import(sandbox, sandbox.roomy()), options))
        .table.column(1);
  };
  CHECK(on_path(betweenness, paths, 1e300, 1e-300) == std::vector<double>{0, 1, 0});
  CHECK(on_path(harmonic, distances, 0, 4) == std::vector<double>{0, 0.25, 0.5});
  CHECK_THROWS_WITH(on_path(betweenness, paths, 1, 0), Catch::Contains("weight of 0"));
  CHECK_THROWS_WITH(on_path(betweenness, paths, 1, -1), Catch::Contains("negative"));
  CHECK_THROWS_WITH(on_path(closeness, distances, 1, -1), Catch::Contains("negative"));
  CHECK_THROWS_WITH(on_path(closeness, distances, 1e308, 1e308), Catch::Contains("too large"));
}

TEST_CASE("a wide sum is the same in any order") {
  std::mt19937_64 random(1);
  std::vector<WideReal> terms(200);
  for (WideReal& term : terms) term = WideReal::of(static_cast<double>(random()), static_cast<int>(random() % 5) - 3);
  long double plain = 0;
  for (const WideReal& term : terms) plain += term * WideReal::of(1);
  std::set<double> sums;
  for (int i = 0; i < 20; ++i) {
    std::shuffle(terms.begin(), terms.end(), random);
    WideSum sum;
    for (const WideReal& term : terms) sum.add(WideSum(term));
    sums.insert(sum.value() * WideReal::of(1));
  }
  CHECK(sums.size() == 1);
  CHECK(*sums.begin() == Approx(static_cast<double>(plain)).epsilon(1e-15));
}

TEST_CASE("harmonic and closeness agree with a search from each node", "[large]") {
  const Sandbox sandbox;
  const int kind = GENERATE(range(0, 5));
  const TestGraph input = kind == 0 ? TestGraph{{{5, 5}}} : random_graph(kind == 4 ? 2 : 2 * kind - 1, 700, 1500);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  ClosenessOptions options;
  options.direction = static_cast<Direction>(kind % 3);
  const auto exact = plain_distances(input, options.direction);
  for (const int which : {0, 1}) {
    const Answer answer = roomy_and_cramped(sandbox, centrality_of(which == 0 ? harmonic : closeness, graph, options));
    CHECK(mean_relative_error(answer.table.column(1), exact[which]) < 1e-12);
    CHECK(answer.summary<std::uint64_t>("exact") == 1);
  }
}

TEST_CASE("harmonic and closeness are estimated within the error stated", "[large]") {
  const Sandbox sandbox;
  ClosenessOptions options;
  options.seed = GENERATE(1, 2);
  options.registers = 100;
  const TestGraph input = random_graph(options.seed, 800, 2000);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const auto analysis = centrality_of(options.seed == 1 ? harmonic : closeness, graph, options);
  const Answer answer = roomy_and_cramped(sandbox, analysis);
  const double error =
      mean_relative_error(answer.table.column(1), plain_distances(input, Direction::in)[options.seed - 1]);
  CHECK(error > 0);
  CHECK(error < answer.summary<double>("expected_error"));
  CHECK(answer.summary<std::uint64_t>("registers") == 128);
  check_resumes(sandbox, 3, analysis);
}

TEST_CASE("harmonic and closeness are estimated from a sample of sources", "[large]") {
  const Sandbox sandbox;
  const int which = GENERATE(0, 1);
  ClosenessOptions options;
  options.samples = 100;
  const TestGraph input = random_graph(1 + which, 800, 2000);
  const auto analysis =
      centrality_of(which == 0 ? harmonic : closeness, input.import(sandbox, sandbox.cramped()), options);
  const Answer answer = roomy_and_cramped(sandbox, analysis);
  CHECK(answer.summary<std::uint64_t>("exact") == 0);
  CHECK(total_error(answer.table.column(1), plain_distances(input, Direction::in)[which]) <
        answer.summary<double>("expected_error"));
  CHECK(answer.summary<double>("expected_error") < 0.3);
  check_resumes(sandbox, 1, analysis);
}

TEST_CASE("an unrelated edge does not move an estimate") {
  const Sandbox sandbox;
  ClosenessOptions options;
  (GENERATE(false, true) ? options.samples : options.registers) = 64;
  TestGraph input = random_graph(1, 300, 900);
  for (TestEdge& edge : input.edges) edge = {edge.source + 10, edge.target + 10};
  Table before;
  harmonic(input.import(sandbox, sandbox.roomy()), options, before, sandbox.roomy());
  input.edges.push_back({1, 2});
  Table after;
  harmonic(input.import(sandbox, sandbox.roomy()), options, after, sandbox.roomy());
  CHECK(std::vector(after.rows.begin() + 2, after.rows.end()) == before.rows);
}

TEST_CASE("harmonic on a long path does not take a round for each hop") {
  const Sandbox sandbox;
  TestGraph input = shuffled_chain(1, 700);
  input.directed = false;
  Answer answer;
  answer.stats = harmonic(input.import(sandbox, sandbox.roomy()), {}, answer.table, sandbox.roomy());
  CHECK(mean_relative_error(answer.table.column(1), plain_distances(input, Direction::in)[0]) < 1e-12);
  CHECK(answer.stats.rounds.size() < 100);
}

TEST_CASE("centralities refuse options that contradict, and warn of a very long run") {
  const Sandbox sandbox;
  const Graph graph = lattice(1, 3).import(sandbox, sandbox.roomy());
  Table table;
  CHECK_THROWS_AS(harmonic(graph, {{}, Direction::in, true, 64}, table, sandbox.roomy()), UsageError);
  CHECK_THROWS_AS(harmonic(graph, {{}, Direction::in, false, 64, 0, true}, table, sandbox.roomy()), UsageError);
  CHECK_THROWS_AS(harmonic(graph, {{}, Direction::in, true, {}, 0, false, 9}, table, sandbox.roomy()), UsageError);
  CHECK_THROWS_AS(betweenness(graph, {{}, true, 4, {}}, table, sandbox.roomy()), UsageError);
  CHECK_THROWS_AS(betweenness(graph, {{}, false, 0, {}}, table, sandbox.roomy()), UsageError);
  CHECK_THROWS_AS(betweenness(graph, {{}, false, {}, {"99"}}, table, sandbox.roomy()), UsageError);
  CHECK(table.columns.empty());

  std::vector<std::string> warnings;
  Settings settings = sandbox.roomy();
  settings.on_warning = [&](std::string_view text) { warnings.emplace_back(text); };
  Job job(graph, settings, "");
  for (const std::uint64_t searches : {1e3, 1e11}) warn_of_long_run(job, searches, 1, "--samples");
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], Catch::Contains("--samples"));
}

}  // namespace
}  // namespace graphmill::test
