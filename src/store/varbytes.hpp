// Gaps in whole bytes, with their lengths apart in two bits each, as in Lemire, Kurz and Rupp's Stream VByte. They take
// somewhat more space than planes under zstd, and decode several times as fast.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "io/memory.hpp"

namespace graphmill {

// The first byte of an array names one of these sets of lengths. It is above those that open a plane.
inline constexpr std::uint8_t kFirstVarbyteKind = 3;

struct VarbytePlan {
  std::uint8_t kind = 0;
  std::size_t bytes = 0;
};

// `gaps` are modulo mask + 1.
VarbytePlan plan_varbytes(std::span<const std::uint32_t> gaps, std::uint32_t mask);
// Writes plan.bytes, and may overwrite 4 more.
void encode_varbytes(std::span<const std::uint32_t> gaps, std::uint32_t mask, const VarbytePlan& plan, std::byte* out);
// Fills `sums` with the running sums of the gaps, masked, and returns the greatest. Empty unless `in` is exactly such
// an array.
std::optional<std::uint32_t> decode_varbyte_sums(Bytes in, std::uint32_t mask, std::span<std::uint32_t> sums);

}  // namespace graphmill
