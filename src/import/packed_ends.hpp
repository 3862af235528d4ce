// A column of edges' ends, packed as distances from the least, each in as many bits as the greatest needs.
// Ids are close to noise, so nothing cleverer would save much, and this costs about a cycle for each.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>

#include "external/records.hpp"

namespace graphmill {

// Of no ids, least is above greatest.
struct Bounds {
  std::uint64_t least = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t greatest = 0;

  void add(std::uint64_t id) { add(Bounds{id, id}); }
  void add(const Bounds& other) {
    least = std::min(least, other.least);
    greatest = std::max(greatest, other.greatest);
  }
};

// Ends are stored and loaded as whole words that start at any byte, which leaves 56 bits for sure.
constexpr unsigned packed_bits(const Bounds& bounds) {
  const auto bits = static_cast<unsigned>(std::bit_width(bounds.greatest - bounds.least));
  return bits > 56 ? 64 : bits;
}

// The bounds, the ends, and space for the last word.
constexpr std::size_t packed_bytes(std::size_t count, unsigned bits) {
  return sizeof(Bounds) + count * bits / 8 + sizeof(std::uint64_t);
}

// Returns the end of what it wrote.
template <class End>
std::byte* pack_ends(std::span<const End> ends, const Bounds bounds, std::byte* const out) {
  const unsigned bits = packed_bits(bounds);
  std::memcpy(out, &bounds, sizeof bounds);
  std::byte* at = out + sizeof bounds;
  std::uint64_t word = 0;
  unsigned filled = 0;
  for (const End end : ends) {
    word |= (end - bounds.least) << filled;
    std::memcpy(at, &word, sizeof word);
    filled += bits;
    at += filled / 8;
    word = bits == 64 ? 0 : word >> (filled / 8 * 8);
    filled %= 8;
  }
  std::memcpy(at, &word, sizeof word);
  return at + sizeof word;
}

// Takes a column off the front of `in`.
template <class End>
void unpack_ends(Bytes& in, std::span<End> ends) {
  const auto bounds = load_from<Bounds>(in.data());
  const unsigned bits = packed_bits(bounds);
  const std::uint64_t mask = bits == 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << bits) - 1;
  const std::byte* const words = in.data() + sizeof bounds;
  std::size_t bit = 0;
#pragma GCC unroll 4
  for (End& end : ends) {
    end = static_cast<End>(bounds.least + (load_from<std::uint64_t>(words + bit / 8) >> bit % 8 & mask));
    bit += bits;
  }
  in = in.subspan(packed_bytes(ends.size(), bits));
}

}  // namespace graphmill
