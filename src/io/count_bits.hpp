// std::popcount for hot loops. Where the baseline processor has no such instruction, that is a call into a library.
#pragma once

#include <concepts>
#include <limits>

namespace graphmill {

template <std::unsigned_integral Word>
  requires(sizeof(Word) >= sizeof(unsigned))
constexpr unsigned count_bits(Word bits) {
  constexpr Word kBytes = ~Word{0} / 0xff;
  bits -= bits >> 1 & kBytes * 0x55;
  bits = (bits & kBytes * 0x33) + (bits >> 2 & kBytes * 0x33);
  return ((bits + (bits >> 4)) & kBytes * 0x0f) * kBytes >> (std::numeric_limits<Word>::digits - 8);
}

}  // namespace graphmill
