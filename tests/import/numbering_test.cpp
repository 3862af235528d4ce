// Which method numbers which ids, and in-degrees at the edges of every class.
#include "import/numbering.hpp"

#include <map>
#include <mutex>

#include "import/integer_edges.hpp"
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
    return suits_windows(context, *edges) ? "windows" : "hashing";
  };
  CHECK(method(sandbox.cramped(3), 0, 600) == "table");
  CHECK(method(sandbox.cramped(3), 1000, 1000 + 1800) == "windows");
  CHECK(method(sandbox.cramped(3), 0, 10000) == "hashing");
  CHECK(method(sandbox.roomy(), 0, 10000) == "table");
  CHECK(method(sandbox.roomy(), ~std::uint64_t{0} - 5, ~std::uint64_t{0}) == "table");
  // The table would fit, but nearly all of it would be unused.
  CHECK(method(sandbox.roomy(), 0, 10000000) == "hashing");
  CHECK(method(sandbox.roomy(), 0, ~std::uint64_t{0}) == "hashing");
}

TEST_CASE("no arc is lost from a count, and counts do not wrap") {
  // By rising in-degree: both ends of each class, and then past what 16 bits hold. Id 0 is the source of all arcs.
  IdList degrees{0, 1};
  for (std::uint64_t least = 2; least <= kTopDegree / 2; least *= 2)
    degrees.insert(degrees.end(), {least, 2 * least - 1});
  degrees.insert(degrees.end(), {kTopDegree, 65536});
  IdList targets;
  for (std::uint64_t round = 0; round < degrees.back(); ++round) {
    for (std::uint64_t id = 0; id < degrees.size(); ++id) {
      if (round < degrees[id]) targets.push_back(id);
    }
  }
  // So the classes come in falling order, and the two ids of each in rising order.
  std::map<Node, std::uint64_t> expected{{degrees.size() - 2, 1}};
  for (std::size_t id = 2; id < degrees.size(); ++id) expected[(degrees.size() - 1 - id) ^ 1] = degrees[id];

  const Sandbox sandbox;
  const Settings settings = sandbox.cramped(4);
  Context context(settings);
  StagedFolder folder(context);
  IdWriter ids(context, folder, false);
  const auto method = GENERATE(&number_by_table, &number_by_windows, &number_by_hashing);
  const auto numbering = method(context, spool_of(context, IdList(targets.size()), targets));
  numbering->number(ids);

  std::mutex mutex;
  std::map<Node, std::uint64_t> arcs_to;
  numbering->translate([&](unsigned, const ArcBatch& arcs) {
    const std::scoped_lock lock(mutex);
    for (const Node target : arcs.targets) ++arcs_to[target];
  });
  CHECK(arcs_to == expected);
  CHECK(ids.finish().nodes == degrees.size());
}

}  // namespace
}  // namespace graphmill::test
