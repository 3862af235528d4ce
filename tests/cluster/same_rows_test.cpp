// Several ranks give the rows of one process, and share the work.
#include "cluster/workloads.hpp"
#include "graphmill/learning.hpp"
#include "io/tuning.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

RankResult check_as_one_process(const Sandbox& sandbox, ThreadRanks& ranks, const AnalysisCall& call) {
  Table alone;
  const Stats stats = call(alone, sandbox.roomy());
  RankResult partition_map = ranks.run_alike(call);
  CHECK(partition_map.table.ended);
  CHECK((partition_map.table.rows == alone.rows));
  CHECK((partition_map.stats.summary == stats.summary));
  return partition_map;
}

void check_every_workload(const Sandbox& sandbox, TestGraph input, const Settings& settings, unsigned count) {
  input.timed = true;
  const Graph graph = input.import(sandbox, settings);
  ThreadRanks ranks(count, settings);
  for (const auto& [name, call] : spread_workloads(graph, input.edges.front().source, input.edges.back().target)) {
    CAPTURE(name, count);
    check_as_one_process(sandbox, ranks, call);
  }
}

TEST_CASE("ranks give the rows of one process while they spill") {
  const Sandbox sandbox;
  const unsigned count = GENERATE(2, 3, 5);
  check_every_workload(sandbox, random_graph(count, 1500, 4000), sandbox.cramped(), count);
}

TEST_CASE("there may be one rank, or more than there are blocks") {
  const Sandbox sandbox;
  check_every_workload(sandbox, random_graph(1, 40, 90), sandbox.roomy(), GENERATE(1, 4));
}

TEST_CASE("ranks that fold messages in slots give the rows of one process") {
  static constexpr Tuning kSmallPages{.spare_bytes = 48 * 1024, .block_arcs = 256, .block_nodes = 64, .page_bits = 6};
  const Sandbox sandbox;
  Settings settings = sandbox.roomy();
  settings.tuning = &kSmallPages;
  const Graph graph = lattice(1, 110).import(sandbox, settings);
  ThreadRanks ranks(3, settings);
  PageRankOptions options;
  options.iterations = 3;
  check_as_one_process(sandbox, ranks,
                       [&](RowSink& rows, const Settings& given) { return pagerank(graph, options, rows, given); });
}

TEST_CASE("a long search costs no exchange for each node") {
  constexpr std::uint64_t kNodes = 6000;
  const Sandbox sandbox;
  const TestGraph chain = shuffled_chain(4, kNodes);
  const Graph graph = chain.import(sandbox, sandbox.cramped());
  SearchOptions options;
  options.sources = {std::to_string(chain.edges.front().source)};
  ThreadRanks ranks(2, sandbox.cramped());
  check_as_one_process(sandbox, ranks,
                       [&](RowSink& rows, const Settings& given) { return bfs(graph, options, rows, given); });
  CHECK(ranks.packets < kNodes / 3);
}

TEST_CASE("ranks peel a graph without cycles, both its wide part and its deep one") {
  const Sandbox sandbox;
  TestGraph input = shuffled_chain(4, 1500);
  for (std::uint64_t id = 2000; id < 4000; ++id) input.edges.push_back({id, id % 1500});
  const Graph graph = input.import(sandbox, sandbox.cramped());
  ThreadRanks ranks(3, sandbox.cramped());
  check_as_one_process(sandbox, ranks,
                       [&](RowSink& rows, const Settings& given) { return toposort(graph, {}, rows, given); });
}

TEST_CASE("a hub's edges are shared among the ranks") {
  const Sandbox sandbox;
  TestGraph star = random_graph(1, 4000, 4000);
  for (std::uint64_t leaf = 1; leaf < 12000; ++leaf) star.edges.push_back({0, leaf});
  const Graph graph = star.import(sandbox, sandbox.cramped());
  ThreadRanks ranks(4, sandbox.cramped());
  PageRankOptions options;
  options.iterations = 1;
  const RankResult result = check_as_one_process(
      sandbox, ranks, [&](RowSink& rows, const Settings& given) { return pagerank(graph, options, rows, given); });
  CHECK(result.stats.rounds.at(0).messages == graph.info().edges);
  REQUIRE(result.stats.ranks.size() == 4);
  for (const RankStats& rank : result.stats.ranks) CHECK(rank.messages < graph.info().edges / 4 * 13 / 10);
}

}  // namespace
}  // namespace graphmill::test
