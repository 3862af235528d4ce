#include <hwy/highway.h>

#include <random>
#include <vector>

#include "graphmill/detail/kernel.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

struct BareOutbox final : detail::Outbox {
  void make_space(detail::Bin& /*bin*/) override {}
};

TEST_CASE("a target gets its slot in the ring or the prefix, or else a spare one, on every instruction set") {
  BareOutbox outbox;
  outbox.near_nodes = GENERATE(0U, 256U);
  outbox.near_first = GENERATE(64U, kNoNode - 300, kNoNode - 63);
  outbox.hot_nodes = GENERATE(0U, 100U, kNoNode - 1);
  const std::size_t count = GENERATE(1, 64, 250);
  std::mt19937 random(count);
  std::vector<Node> targets(256);
  for (Node& target : targets) target = static_cast<Node>(random() % 2 == 0 ? random() % 400 : ~(random() % 400));

  for (const std::int64_t set : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(set);
    std::vector<std::uint32_t> slots(targets.size());
    std::vector<std::uint64_t> slotless(targets.size() / 64);
    find_slots(outbox, targets.data(), count, slots.data(), slotless.data());
    for (std::size_t i = 0; i < targets.size(); ++i) {
      const std::uint64_t target = targets[i];
      const std::uint64_t in_prefix = outbox.near_nodes + detail::kSpareSlots + target;
      const bool near =
          target != kNoNode && target >= outbox.near_first && target - outbox.near_first < outbox.near_nodes;
      const bool hot = target < outbox.hot_nodes && in_prefix < kNoNode;
      REQUIRE(((slotless[i / 64] >> i % 64 & 1) != 0) == (i < count && !near && !hot));
      if (i >= count) continue;
      if (near || hot) {
        REQUIRE(slots[i] == (near ? target % 256 : in_prefix));
      } else {
        REQUIRE(slots[i] - outbox.near_nodes < detail::kSpareSlots);
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace graphmill::test
