// Weights that were written as short decimals become whole numbers by a power of ten, and then add up exactly.
#pragma once

#include <cmath>
#include <cstdint>

namespace graphmill {

inline constexpr std::uint32_t kMostDecimals = 9;

// How many a weight has, or kMostDecimals + 1.
inline std::uint32_t decimals_of(double weight) {
  std::uint32_t decimals = 0;
  double scale = 1;
  for (; decimals <= kMostDecimals && std::nearbyint(weight * scale) / scale != weight; ++decimals) scale *= 10;
  return decimals;
}

inline double power_of_ten(std::uint32_t decimals) { return decimals == 0 ? 1 : 10 * power_of_ten(decimals - 1); }

}  // namespace graphmill
