// What the main analyses cost the disk as the graph grows, so that a quadratic pass or a scattered one fails here.
#include <random>

#include "graphmill/analyses.hpp"
#include "graphmill/edge_list.hpp"
#include "graphmill/results.hpp"
#include "graphmill/sorter.hpp"
#include "io/context.hpp"
#include "io/memory.hpp"
#include "io/tuning.hpp"
#include "support/catch.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {
namespace {

// Three arcs from each node to any others.
Graph scattered_graph(unsigned scale, const Sandbox& box) {
  const auto list = [&](EdgeWriter& writer) {
    std::mt19937_64 random(scale);
    for (std::uint64_t i = 0; i < std::uint64_t{3} << scale; ++i) writer.add_edge(i / 3, random() >> (64 - scale));
  };
  return import_edges({.list = list}, {}, {}, box.roomy(2)).graph;
}

// Of pagerank, bfs, wcc and degree.
std::array<Stats, 4> disk_costs(const Graph& graph, const Settings& settings) {
  RowCallback rows([](std::span<const Value> /*cells*/) {});
  PageRankOptions two_rounds;
  two_rounds.iterations = 2;
  SearchOptions from_first;
  from_first.sources = {"0"};
  return {pagerank(graph, two_rounds, rows, settings), bfs(graph, from_first, rows, settings),
          wcc(graph, {}, rows, settings), degree(graph, {}, rows, settings)};
}

std::uint64_t bytes_moved(const Stats& stats) { return stats.bytes_read + stats.bytes_written; }

// A quadratic pass would move sixteen times as many, and the contraction of wcc adds a logarithm.
TEST_CASE("far beyond memory, four times the graph has an analysis move at most eight times the bytes", "[large]") {
  const Sandbox box;
  const Tuning tuning{.spare_bytes = 512 * kKiB};
  Settings settings = box.roomy(2);
  settings.tuning = &tuning;
  const auto small = disk_costs(scattered_graph(19, box), settings);
  const auto large = disk_costs(scattered_graph(21, box), settings);
  for (std::size_t i = 0; i < small.size(); ++i) {
    CAPTURE(i);
    CHECK(bytes_moved(large.at(i)) <= 8 * bytes_moved(small.at(i)));
  }
}

TEST_CASE("many threads that look up scattered labels move under twice the bytes that two do", "[large]") {
  const Sandbox box;
  const auto pairs = [](EdgeWriter& writer) {
    std::mt19937_64 random(1);
    for (int i = 0; i < 1 << 22; ++i) writer.add_edge(random() >> 42, random() >> 42);
  };
  const Graph graph = import_edges({.list = pairs}, {}, {}, box.roomy(2)).graph;
  const auto bytes_with = [&](unsigned threads) {
    Settings settings = box.roomy(threads);
    settings.memory = 256 * kMiB;
    return bytes_moved(wcc(graph, {}, *open_result(box.path("rows.tsv")), settings));
  };
  CHECK(bytes_with(64) < 2 * bytes_with(2));
}

TEST_CASE("without the page cache, scattered ids in rows are joined, and not looked up one by one", "[large]") {
  const Sandbox box;
  const Graph graph = scattered_graph(20, box);
  Settings settings = box.roomy(2);
  settings.direct_io = true;
  const Stats stats = msf(graph, {}, *open_result(box.path("forest.tsv")), settings);
  CHECK(bytes_moved(stats) / stats.seeks > 64 * kKiB);
}

TEST_CASE("without the page cache, wide records are sorted in long transfers", "[large]") {
  const Sandbox box;
  Settings settings = box.roomy(2);
  settings.direct_io = true;
  Context context(settings);
  Sorter<Words<3>> sorter(context, 8 * kMiB);
  std::mt19937_64 random(1);
  for (int i = 0; i < 1'000'000; ++i) sorter.push({random(), random(), random()});
  sorter.sort();
  Words<3> last{};
  int ascending = 0;
  for (; !sorter.empty(); sorter.pop()) ascending += std::exchange(last, sorter.front()) <= sorter.front() ? 1 : 0;
  CHECK(ascending == 1'000'000);
  const Stats stats = context.finish();
  CHECK(bytes_moved(stats) / stats.seeks > 128 * kKiB);
}

TEST_CASE("without the page cache, an analysis reads and writes in long transfers at the least cap", "[large]") {
  const Sandbox box;
  Settings settings = box.roomy(2);
  settings.memory = 32 * kMiB;
  settings.direct_io = true;
  for (const Stats& stats : disk_costs(scattered_graph(21, box), settings))
    CHECK(bytes_moved(stats) / stats.seeks > 40 * kKiB);
}

}  // namespace
}  // namespace graphmill::test
