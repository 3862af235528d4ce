#include "import/packed_ends.hpp"

#include <random>
#include <vector>

#include "support/catch.hpp"

namespace graphmill::test {
namespace {

TEST_CASE("ends of every width come back, and fill exactly the bytes that were promised") {
  const unsigned bits = GENERATE(range(0U, 65U));
  const std::size_t count = GENERATE(2, 8, 37);
  CAPTURE(bits, count);
  std::mt19937_64 random(bits);
  const std::uint64_t widest = bits == 0 ? 0 : ~std::uint64_t{0} >> (64 - bits);
  const Bounds bounds{.least = ~widest, .greatest = ~std::uint64_t{0}};
  std::vector<std::uint64_t> ends{bounds.least, bounds.greatest};
  while (ends.size() < count) ends.push_back(bounds.least + (random() & widest));

  std::vector<std::byte> packed(packed_bytes(count, packed_bits(bounds)));
  REQUIRE(pack_ends<std::uint64_t>(ends, bounds, packed.data()) == packed.data() + packed.size());
  Bytes rest = packed;
  std::vector<std::uint64_t> unpacked(count);
  unpack_ends<std::uint64_t>(rest, unpacked);
  CHECK(unpacked == ends);
  CHECK(rest.empty());
}

}  // namespace
}  // namespace graphmill::test
