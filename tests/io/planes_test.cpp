#include "io/planes.hpp"

#include <hwy/highway.h>

#include <numeric>
#include <random>

#include "io/vectors.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

// Runs `check` with each instruction set that this CPU has.
template <class Check>
void with_each_instruction_set(const Check& check) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    CAPTURE(vector_instructions());
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST_CASE("planes round-trip, in the same bytes with every instruction set") {
  const std::size_t width = GENERATE(1, 4, 6, 8, 24, 64);
  const std::size_t count = GENERATE(0, 1, 63, 700);
  std::mt19937 random(width * 1000 + count);
  std::vector<std::byte> items(width * count);
  // In turn, a plane is noise, a few values, nearly constant and constant.
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::array<std::uint64_t, 4> kinds{random(), random() % 4, random() % 200 == 0 ? 1U : 9U, 7};
    items[i] = static_cast<std::byte>(kinds[i % width % 4]);
  }
  Budget budget(kMiB);
  PlaneCodec codec(budget, count);
  for (const Effort effort : {Effort::quick, Effort::thorough}) {
    std::vector<std::byte> first;
    with_each_instruction_set([&] {
      std::vector<std::byte> coded(PlaneCodec::bound(count, width));
      coded.resize(codec.encode(items.data(), count, width, effort, coded.data()) - coded.data());
      if (first.empty()) first = coded;
      REQUIRE(coded == first);

      std::vector<std::byte> decoded(items.size());
      Bytes in = coded;
      REQUIRE(codec.decode(in, count, width, decoded.data()));
      REQUIRE(in.empty());
      REQUIRE(decoded == items);
      if (count == 0) return;
      in = Bytes(coded).first(coded.size() - 1);
      REQUIRE_FALSE(codec.decode(in, count, width, decoded.data()));
    });
  }
}

TEST_CASE("hops, with all ones for unreached, take a byte each in scratch unless one is too great") {
  const std::uint32_t greatest = GENERATE(254U, 255U);
  std::vector<std::uint32_t> hops(701);
  for (std::uint32_t i = 0; i < hops.size(); ++i) hops[i] = i % 40 * (i % 3) - 1;
  hops.back() = greatest;
  Budget budget(kMiB);
  PlaneCodec codec(budget, hops.size());
  with_each_instruction_set([&] {
    std::vector<std::byte> coded(PlaneCodec::bound(hops.size(), 4));
    Bytes in(coded.data(), codec.encode(hops.data(), hops.size(), 4, Effort::quick, coded.data()));
    CHECK((in.size() == hops.size() + 2) == (greatest == 254));
    std::vector<std::uint32_t> decoded(hops.size());
    REQUIRE(codec.decode(in, hops.size(), 4, decoded.data()));
    CHECK(decoded == hops);
  });
}

TEST_CASE("a few wide items go to scratch as they are, but are stored as planes") {
  constexpr std::size_t kWidth = 64;
  constexpr std::size_t kCount = 16;
  const std::vector<std::byte> items(kCount * kWidth, std::byte{7});
  Budget budget(kMiB);
  PlaneCodec codec(budget, kCount);
  std::vector<std::byte> coded(PlaneCodec::bound(kCount, kWidth));
  CHECK(codec.encode(items.data(), kCount, kWidth, Effort::quick, coded.data()) == &coded[1 + items.size()]);
  CHECK(codec.encode(items.data(), kCount, kWidth, Effort::thorough, coded.data()) == &coded[2 * kWidth]);
}

TEST_CASE("prefix sums match a plain loop with every instruction set") {
  constexpr std::uint32_t kMask = 0xfffff;
  std::vector<std::uint32_t> gaps(GENERATE(1, 15, 16, 333));
  std::generate(gaps.begin(), gaps.end(), std::mt19937(gaps.size()));
  std::vector<std::uint32_t> expected(gaps.size());
  std::partial_sum(gaps.begin(), gaps.end(), expected.begin());
  for (std::uint32_t& sum : expected) sum &= kMask;
  with_each_instruction_set([&] {
    std::vector<std::uint32_t> sums = gaps;
    REQUIRE(prefix_sums(sums.data(), sums.size(), kMask) == *std::max_element(expected.begin(), expected.end()));
    REQUIRE(sums == expected);
  });
}

}  // namespace
}  // namespace graphmill::test
