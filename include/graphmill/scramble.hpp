// Chance that is the same on every run.
#pragma once

#include <bit>
#include <cstdint>

namespace graphmill {

// Mixes a word's bits, one to one. Only 0 gives 0.
constexpr std::uint32_t scramble(std::uint32_t word) {
  word = (word ^ (word >> 16)) * 0x9e3779b1;
  word = (word ^ (word >> 15)) * 0x85ebca77;
  return word ^ (word >> 16);
}

// Undoes scramble(). Each factor is the inverse of one there, modulo 2^32.
constexpr std::uint32_t unscramble(std::uint32_t word) {
  word = (word ^ (word >> 16)) * 0xb6c92f47;
  word = (word ^ (word >> 15) ^ (word >> 30)) * 0xe8b2f51;
  return word ^ (word >> 16);
}
static_assert(unscramble(scramble(0xfedcba98)) == 0xfedcba98);

constexpr std::uint32_t scramble_seed(std::uint64_t seed) {
  return scramble(scramble(static_cast<std::uint32_t>(seed >> 32) + 1) ^ static_cast<std::uint32_t>(seed));
}

// Where `index` goes in a seeded order of `count` things. Each step is one to one below a power of two, so repeating
// them until the value is in range again is too.
constexpr std::uint32_t shuffled(std::uint32_t index, std::uint64_t count, std::uint64_t seed) {
  const auto bits = static_cast<unsigned>(std::bit_width(count - 1));
  const auto mask = static_cast<std::uint32_t>((std::uint64_t{1} << bits) - 1);
  do {
    std::uint32_t key = scramble_seed(seed);
    for (int step = 0; step < 3; ++step, key = scramble(key + 1)) {
      index = (index + key) * 0x9e3779b1 & mask;
      index ^= index >> (bits / 2 + 1);
    }
  } while (index >= count);
  return index;
}

}  // namespace graphmill
