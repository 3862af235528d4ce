#include "store/varbytes.hpp"

#include <hwy/highway.h>

#include <algorithm>
#include <random>
#include <vector>

#include "support/catch.hpp"

namespace graphmill::test {

TEST_CASE("gaps of any width come back as their sums on every instruction set, and a wrong length is refused") {
  const unsigned bits = GENERATE(4, 9, 20, 24, 25, 32);
  const std::size_t count = GENERATE(1, 3, 4, 17, 1000);
  const auto mask = static_cast<std::uint32_t>((std::uint64_t{1} << bits) - 1);
  std::mt19937 random(bits + count);
  std::vector<std::uint32_t> gaps;
  std::vector<std::uint32_t> expected;
  while (gaps.size() < count) {
    const std::uint32_t gap = random() & mask;
    gaps.push_back(gap >> (random() % bits));
    expected.push_back(((expected.empty() ? 0 : expected.back()) + gaps.back()) & mask);
  }
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    const VarbytePlan plan = plan_varbytes(gaps, mask);
    std::vector<std::byte> coded(plan.bytes + 4);
    encode_varbytes(gaps, mask, plan, coded.data());
    std::vector<std::uint32_t> sums(count);
    CHECK(decode_varbyte_sums(Bytes(coded).first(plan.bytes), mask, sums) == std::ranges::max(expected));
    CHECK(sums == expected);
    CHECK_FALSE(decode_varbyte_sums(Bytes(coded).first(plan.bytes - 1), mask, sums));
    CHECK_FALSE(decode_varbyte_sums(Bytes(coded).first(plan.bytes + 1), mask, sums));
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace graphmill::test
