// What an import costs the disk: its bytes as the graph grows, its scratch, and the length of its transfers.
#include <random>

#include "graphmill/edge_list.hpp"
#include "import/sample.hpp"
#include "io/memory.hpp"
#include "io/tuning.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

Stats import_uniform(std::uint64_t nodes, std::uint64_t edges, const Settings& settings) {
  const auto list = [&](EdgeWriter& writer) {
    std::mt19937_64 random(nodes);
    for (std::uint64_t i = 0; i < edges; ++i) {
      const std::uint64_t word = random();
      writer.add_edge(word % nodes, (word >> 32) % nodes);
    }
  };
  return import_edges({.list = list}, {}, {}, settings).stats;
}

TEST_CASE("dense ids that are too many for windows are numbered as by any other method") {
  const std::uint64_t seed = GENERATE(range(0, 12));
  CAPTURE(seed);
  const Sandbox box;
  Sample sample = Sample::random(seed, Ids::many, 1500);
  const auto spread = [&](std::string& id) { id = std::to_string(std::stoull(id) * 9); };
  for (Sample::Edge& edge : sample.edges) {
    spread(edge.source);
    spread(edge.target);
  }
  std::ranges::for_each(sample.listed, spread);
  if (seed % 2 == 0) std::ranges::sort(sample.edges, {}, &Sample::Edge::source);
  sample.weighted = seed % 3 == 0;
  sample.timed = seed % 4 == 1;
  sample.options.directed = seed % 5 != 0;
  sample.options.bipartite = seed > 8;
  sample.check(sample.import(box, box.cramped(1 + seed % 3)).graph, box);
}

TEST_CASE("edges in the order of their sources import as any others") {
  const std::uint64_t seed = GENERATE(range(0, 10));
  CAPTURE(seed);
  const Sandbox box;
  Sample sample = Sample::random(seed, static_cast<Ids>(seed % 5), 3000);
  std::ranges::sort(sample.edges, {}, [](const Sample::Edge& edge) { return std::tie(edge.source, edge.target); });
  sample.options.directed = seed < 7;
  sample.weighted = seed % 2 == 0;
  sample.check(sample.import(box, box.cramped(3)).graph, box);
}

TEST_CASE("four times the graph, far beyond memory, moves at most six times the bytes", "[large]") {
  const Sandbox box;
  const Tuning tuning{.spare_bytes = 2 * kMiB};
  Settings settings = box.roomy(2);
  settings.tuning = &tuning;
  settings.direct_io = true;  // so that both go through the shuffle
  const auto bytes_at = [&](unsigned scale) {
    const Stats stats = import_uniform(std::uint64_t{1} << scale, std::uint64_t{1} << (scale - 1), settings);
    return stats.bytes_read + stats.bytes_written;
  };
  CHECK(bytes_at(22) <= 6 * bytes_at(20));
}

TEST_CASE("a crawl is spooled as gaps", "[large]") {
  constexpr std::uint64_t kNodes = 1 << 17;
  constexpr std::uint64_t kDegree = 12;
  const auto list = [](EdgeWriter& writer) {
    for (std::uint64_t node = 0; node < kNodes; ++node) {
      for (std::uint64_t i = 1; i < kDegree; ++i) writer.add_edge(node, (node + i * i) % kNodes);
      writer.add_edge(node, node * 40503 % kNodes);
    }
  };
  const Sandbox box;
  // Packed ends alone would take 3.5 bytes an edge.
  const Imported imported = import_edges({.list = list}, box.path("g"), {}, box.roomy());
  CHECK(imported.stats.bytes_written - imported.graph.info().bytes < 5 * kNodes * kDegree / 2);
}

TEST_CASE("without the page cache, an import reads and writes in long transfers", "[large]") {
  const Sandbox box;
  Settings settings = box.roomy(2);
  settings.direct_io = true;
  const Stats stats = import_uniform(1 << 18, 1 << 21, settings);
  CHECK((stats.bytes_read + stats.bytes_written) / stats.seeks > 400 * kKiB);
}

}  // namespace
}  // namespace graphmill::test
