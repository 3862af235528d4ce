#include <map>
#include <numeric>
#include <set>

#include "analyses/every_way.hpp"

namespace graphmill::test {
namespace {

auto leiden_of(const Graph& graph, const LeidenOptions& options = {}) {
  return [=](RowSink& rows, const Settings& settings) { return leiden(graph, options, rows, settings); };
}

// Calls take(a, b, weight) once for each edge.
template <class Take>
void for_each_plain_edge(const TestGraph& input, const Take& take) {
  const PlainGraph plain(input);
  for (std::size_t node = 0; node < plain.size(); ++node) {
    for (const PlainGraph::Arc& arc : plain.out[node]) {
      if (input.directed || arc.node <= node) take(node, arc.node, arc.weight);
    }
  }
}

double plain_modularity(const TestGraph& input, const LeidenOptions& options, const std::vector<double>& labels) {
  double whole = 0;
  double inside = 0;
  std::map<double, double> degrees;
  for_each_plain_edge(input, [&](std::size_t a, std::size_t b, double stored) {
    const double weight = options.weighted ? stored : 1;
    whole += 2 * weight;
    inside += labels[a] == labels[b] ? 2 * weight : 0;
    degrees[labels[a]] += weight;
    degrees[labels[b]] += weight;
  });
  double modularity = inside / whole;
  for (const auto& [label, degree] : degrees) modularity -= options.resolution * degree * degree / whole / whole;
  return modularity;
}

// The least id that each node can reach without leaving its community.
std::vector<double> least_ids_within(const TestGraph& input, const std::vector<double>& labels) {
  const PlainGraph plain(input);
  std::vector<std::size_t> parent(labels.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](std::size_t node) {
    while (parent[node] != node) node = parent[node];
    return node;
  };
  for_each_plain_edge(input, [&](std::size_t a, std::size_t b, double /*weight*/) {
    const auto [low, high] = std::minmax({root(a), root(b)});
    if (labels[a] == labels[b]) parent[high] = low;
  });
  std::vector<double> least(labels.size());
  for (std::size_t node = 0; node < least.size(); ++node) least[node] = static_cast<double>(plain.ids[root(node)]);
  return least;
}

TEST_CASE("leiden's communities are connected, and have the modularity that it states", "[large]") {
  const Sandbox sandbox;
  const int kind = GENERATE(range(0, 5));
  TestGraph input = kind == 0 ? lattice(1, 14) : random_graph(kind, 400, kind < 3 ? 1500 : 350);
  input.edges.push_back({1000000, 1000000});
  const LeidenOptions options{{}, kind % 3 != 1, kind == 2 ? 2.5 : 1, static_cast<std::uint64_t>(kind)};
  const Answer answer = roomy_and_cramped(sandbox, leiden_of(input.import(sandbox, sandbox.cramped()), options));
  const std::vector<double> labels = answer.table.column(1);
  CHECK(labels == least_ids_within(input, labels));
  CHECK(answer.summary<double>("modularity") == Approx(plain_modularity(input, options, labels)).epsilon(1e-12));
  CHECK(answer.summary<double>("modularity") > 0.2);
  CHECK(answer.summary<std::uint64_t>("communities") == std::set(labels.begin(), labels.end()).size());
}

TEST_CASE("leiden finds a ring of cliques, and the resolution scales it") {
  constexpr std::uint64_t kCliques = 12;
  constexpr std::uint64_t kSize = 6;
  TestGraph ring{.edges = {}, .directed = false};
  std::vector<double> cliques;
  for (std::uint64_t node = 0; node < kCliques * kSize; ++node) {
    const std::uint64_t first = node - node % kSize;
    for (std::uint64_t other = first; other < node; ++other) ring.edges.push_back({node, other});
    if (node == first) ring.edges.push_back({node, (node + kSize + 1) % (kCliques * kSize)});
    cliques.push_back(static_cast<double>(first));
  }
  const Sandbox sandbox;
  const Graph graph = ring.import(sandbox, sandbox.roomy());
  CHECK(roomy_and_cramped(sandbox, leiden_of(graph)).table.column(1) == cliques);
  for (const auto& [resolution, count] : {std::pair<double, std::uint64_t>{0, 1}, {1e300, kCliques * kSize}}) {
    CHECK(roomy_and_cramped(sandbox, leiden_of(graph, {{}, false, resolution})).summary<std::uint64_t>("communities") ==
          count);
  }
}

TEST_CASE("leiden joins every lone pair, and a star too large for its table", "[large]") {
  TestGraph input;
  for (std::uint64_t i = 0; i < 300; ++i) input.edges.insert(input.edges.end(), {{2 * i, 2 * i + 1}, {1000, 1001 + i}});
  const Sandbox sandbox;
  const Answer answer = roomy_and_cramped(sandbox, leiden_of(input.import(sandbox, sandbox.roomy())));
  CHECK(answer.summary<std::uint64_t>("communities") == 301);
  CHECK(answer.summary<std::uint64_t>("largest_community") == 301);
}

TEST_CASE("leiden takes weights of any size from 0 up, and refuses the rest") {
  const Sandbox sandbox;
  const auto path = [&](double heavy, double light) {
    const TestGraph input{.edges = {{1, 2, heavy}, {2, 3, light}, {3, 4, heavy}}, .weighted = true};
    return roomy_and_cramped(sandbox, leiden_of(input.import(sandbox, sandbox.roomy()), {{}, true}));
  };
  CHECK(path(1.7e308, 1).summary<double>("modularity") == Approx(0.5));
  CHECK(path(1e-300, 0).table.column(1) == std::vector<double>{1, 1, 3, 3});
  CHECK(path(0, 0).summary<double>("modularity") == 0);
  CHECK_THROWS_AS(path(1, -1), InputError);
  Table table;
  CHECK_THROWS_AS(leiden(lattice(1, 2).import(sandbox, sandbox.roomy()), {{}, false, -1}, table), UsageError);
}

TEST_CASE("at a resolution of 0, the lightest edge joins two communities") {
  const Sandbox sandbox;
  const TestGraph input{.edges = {{1, 1, 1e26}, {1, 2, 1}, {3, 4, 1e26}, {4, 5, 1e-9}, {5, 6, 1e26}}, .weighted = true};
  for (const std::size_t edges : {2, 5}) {
    const TestGraph part{.edges = {input.edges.begin(), input.edges.begin() + edges}, .weighted = true};
    const Answer answer = roomy_and_cramped(sandbox, leiden_of(part.import(sandbox, sandbox.roomy()), {{}, true, 0}));
    CHECK(answer.table.column(1) == least_ids_within(part, std::vector<double>(answer.table.rows.size())));
  }
}

TEST_CASE("leiden resumes") {
  const Sandbox sandbox;
  check_resumes(sandbox, 1, leiden_of(lattice(1, 10).import(sandbox, sandbox.cramped()), {{}, true}));
}

}  // namespace
}  // namespace graphmill::test
