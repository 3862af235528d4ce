// Chance that is the same on every run.
#pragma once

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

}  // namespace graphmill
