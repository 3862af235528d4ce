// Which method numbers which ids, and the order that they come in.
#include "import/numbering.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "import/integer_edges.hpp"
#include "store/ids.hpp"
#include "support/catch.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {
namespace {

using IdList = std::vector<std::uint64_t>;

std::unique_ptr<IntegerEdges> spool_of(Context& context, const IdList& sources, const IdList& targets) {
  auto edges = std::make_unique<IntegerEdges>(context, Reading{});
  edges->add_edges(0, {{sources, {}}, {targets, {}}, {}, {}});
  edges->finish();
  return edges;
}

TEST_CASE("the range of the ids and the memory choose the method") {
  const Sandbox sandbox;
  const auto method = [](const Settings& settings, std::uint64_t least, std::uint64_t greatest) -> std::string {
    Context context(settings);
    const auto edges = spool_of(context, {least}, {greatest});
    if (suits_table(context, *edges)) return "table";
    if (suits_windows(context, *edges)) return "windows";
    return suits_shuffle(*edges) ? "shuffle" : "hashing";
  };
  CHECK(method(sandbox.cramped(3), 0, 600) == "table");
  CHECK(method(sandbox.cramped(3), 1000, 1000 + 1800) == "windows");
  CHECK(method(sandbox.cramped(3), 0, 10000) == "shuffle");
  CHECK(method(sandbox.roomy(), 0, 10000) == "table");
  CHECK(method(sandbox.roomy(), ~std::uint64_t{0} - 5, ~std::uint64_t{0}) == "table");
  // The table would fit, but nearly all of it would be unused.
  CHECK(method(sandbox.roomy(), 0, 10000000) == "hashing");
  CHECK(method(sandbox.roomy(), 0, ~std::uint64_t{0}) == "hashing");
}

// The ids in the order of their nodes.
IdList node_order(const Sandbox& sandbox, const Graph& graph) {
  const Settings settings = sandbox.roomy();
  Context context(settings);
  IdList ids(graph.info().nodes);
  IdScan scan(context, graph.store());
  while (const IdScan::Item* item = scan.next())
    ids[item->node] = static_cast<std::uint64_t>(std::get<IntegerId>(item->id));
  return ids;
}

TEST_CASE("ids with locality keep their order, behind the hubs, however often an edge is repeated") {
  constexpr std::uint64_t kNodes = 200000;
  constexpr std::uint64_t kHub = 190000;
  std::string text;
  for (std::uint64_t id = 1; id < kNodes; ++id) text += fmt::format("{} {}\n", id - 1, id);
  for (std::uint64_t id = 0; id < 1000; ++id) text += fmt::format("{} {}\n{} {}\n", id, kHub, id, kHub - 1000 + id);
  IdList expected(kNodes);
  std::iota(expected.begin(), expected.end(), 0);
  std::rotate(expected.begin(), expected.begin() + kHub, expected.begin() + kHub + 1);

  const Sandbox sandbox;
  const Graph once = import_temporary({sandbox.write("once.txt", text)}, {}, sandbox.roomy()).graph;
  CHECK((node_order(sandbox, once) == expected));
  for (int repeat = 0; repeat < 1000; ++repeat) text += "5 189005\n";
  const Graph often = import_temporary({sandbox.write("often.txt", text)}, {}, sandbox.roomy()).graph;
  CHECK(often.info().fingerprint == once.info().fingerprint);
}

TEST_CASE("a class is about the logarithm of the far in-degree") {
  const Marker marker(Reading{});
  constexpr unsigned kTrials = 200;
  for (unsigned bits = 1; bits <= 12; ++bits) {
    double total = 0;
    for (std::uint64_t trial = 0; trial < kTrials; ++trial) {
      Sketch sketch = 0;
      for (std::uint64_t source = 0; source < 1U << bits; ++source) sketch |= bit_of(marker((trial + 1) << 20, source));
      total += class_of(sketch);
    }
    CHECK(std::abs(total / kTrials - bits - 0.4) < 0.5);
  }
}

TEST_CASE("names are near if only their last four bytes differ") {
  Reading reading;
  reading.named = true;
  const auto are_near = [marker = Marker(reading)](std::string_view a, std::string_view b) {
    return bit_of(marker(word_for(a), word_for(b))) >> kFarBits != 0;
  };
  CHECK(are_near("page/120001", "page/129999"));
  CHECK(are_near("LHR", "EGLL"));
  CHECK_FALSE(are_near("page/130000", "page/129999"));
  CHECK_FALSE(are_near("https://example.org/wiki/Paris", "https://example.org/wiki/Tokyo"));
}

}  // namespace
}  // namespace graphmill::test
