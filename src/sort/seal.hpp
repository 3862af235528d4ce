// A checksum at the front of a piece of scratch. It covers the piece's place too, so a misplaced one fails.
#pragma once

#include <cstdint>
#include <cstring>

#include "io/checksum.hpp"
#include "io/context.hpp"
#include "io/scratch_space.hpp"

namespace graphmill {

inline constexpr std::size_t kSealBytes = sizeof(std::uint64_t);

// Fills the first kSealBytes of `piece`.
inline void seal(std::span<std::byte> piece, std::uint64_t place) {
  const std::uint64_t sum = checksum(piece.subspan(kSealBytes), place);
  std::memcpy(piece.data(), &sum, kSealBytes);
}

// Returns what follows the seal.
inline Bytes unseal(Context& context, Bytes piece, std::uint64_t place) {
  const Bytes contents = piece.subspan(kSealBytes);
  const std::uint64_t sum = checksum(contents, place);
  if (std::memcmp(piece.data(), &sum, kSealBytes) != 0) context.scratch().fail_check();
  return contents;
}

}  // namespace graphmill
