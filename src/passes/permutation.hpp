// A seeded shuffle of the numbers below n that needs no table.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "passes/scramble.hpp"
#include "sort/keys.hpp"

namespace graphmill {

class Permutation {
 public:
  Permutation(std::uint64_t size, std::uint64_t seed)
      : size_(size), half_bits_((static_cast<unsigned>(std::bit_width(size)) + 1) / 2) {
    std::uint32_t key = scramble(high_half(seed)) ^ low_half(seed);
    for (std::uint32_t& each : keys_) each = key = scramble(key + 1);
  }

  // A Feistel network shuffles a power of four. Going on along its cycle until it comes back below n shuffles n.
  [[nodiscard]] std::uint32_t operator()(std::uint32_t number) const {
    const std::uint32_t mask = (1U << half_bits_) - 1;
    do {
      for (const std::uint32_t key : keys_) {
        const std::uint32_t low = number & mask;
        number = low << half_bits_ | (((number >> half_bits_) ^ scramble(low ^ key)) & mask);
      }
    } while (number >= size_);
    return number;
  }

 private:
  std::uint64_t size_;
  unsigned half_bits_;
  std::array<std::uint32_t, 4> keys_{};
};

}  // namespace graphmill
