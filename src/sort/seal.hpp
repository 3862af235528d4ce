// A checksum at the front of a piece of a sort's scratch. It covers the piece's place too, so a misplaced one fails.
#pragma once

#include <cstdint>
#include <cstring>

#include "graphmill/error.hpp"
#include "io/checksum.hpp"

namespace graphmill {

inline constexpr std::size_t kSealBytes = sizeof(std::uint64_t);

// Fills the first kSealBytes of `piece`.
inline void seal(std::span<std::byte> piece, std::uint64_t place) {
  const std::uint64_t sum = checksum(piece.subspan(kSealBytes), place);
  std::memcpy(piece.data(), &sum, kSealBytes);
}

// Returns what follows the seal.
inline Bytes unseal(Bytes piece, std::uint64_t place) {
  const Bytes contents = piece.subspan(kSealBytes);
  const std::uint64_t sum = checksum(contents, place);
  if (std::memcmp(piece.data(), &sum, kSealBytes) != 0) {
    throw IoError("a sorted run came back changed from scratch; check that disk, or choose another with --scratch");
  }
  return contents;
}

}  // namespace graphmill
