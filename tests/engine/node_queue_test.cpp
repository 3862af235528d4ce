#include "graphmill/detail/node_queue.hpp"

#include <limits>
#include <random>
#include <set>
#include <vector>

#include "support/catch.hpp"

namespace graphmill::test {
namespace {

TEST_CASE("a queue of nodes gives the least priority first, whether they come in order or not") {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const std::vector<double> kinds{-kInfinity, -1e300, -2.5, -1e-300, 0, 1e-300, 1, 1 + 0x1p-52, 1e300, kInfinity};
  const bool ascending = GENERATE(false, true);
  std::vector<detail::Queued> memory(300);
  detail::NodeQueue queue(memory);
  std::set<std::pair<double, Node>> expected;
  std::mt19937 random(1);
  for (Node node = 0; node < 3000; ++node) {
    const double priority = ascending ? node >> 3U : kinds[random() % kinds.size()];
    node % 7 == 0 ? queue.push_unordered({priority, node}) : queue.push({priority, node});
    expected.emplace(priority, node);
    while (expected.size() > 200 || (!expected.empty() && random() % 3 == 0)) {
      REQUIRE(queue.top().priority() == expected.begin()->first);
      const detail::Queued least = queue.pop();
      REQUIRE(expected.erase({expected.begin()->first, least.node()}) == 1);
    }
    REQUIRE(queue.size() == expected.size());
  }
  CHECK_FALSE(queue.overflowed());
  for (Node node = 0; node < memory.size(); ++node) queue.push({0, node});
  CHECK(queue.overflowed());
}

}  // namespace
}  // namespace graphmill::test
