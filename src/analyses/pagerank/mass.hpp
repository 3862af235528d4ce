// Ranks are whole multiples of 2^-62, so sums are exact and the same in any order.
#pragma once

#include <cstdint>

namespace graphmill::ranking {

using Mass = std::uint64_t;
inline constexpr unsigned kMassBits = 62;
inline constexpr Mass kWholeMass = Mass{1} << kMassBits;

inline Mass to_mass(double fraction) { return static_cast<Mass>(fraction * kWholeMass); }
inline double to_fraction(Mass mass) { return static_cast<double>(mass) / kWholeMass; }
inline Mass product(Mass a, Mass b) {
  return static_cast<Mass>((__extension__ static_cast<unsigned __int128>(a) * b) >> kMassBits);
}

// Divides exactly, by multiplying.
class Divisor {
 public:
  explicit Divisor(std::uint64_t divisor) : divisor_(divisor), inverse_(~std::uint64_t{0} / divisor) {}

  // The estimate is at most 1 short.
  friend Mass operator/(Mass mass, const Divisor& by) {
    const auto estimate = static_cast<Mass>((__extension__ static_cast<unsigned __int128>(mass) * by.inverse_) >> 64);
    return estimate + (mass - estimate * by.divisor_ >= by.divisor_ ? 1 : 0);
  }

 private:
  std::uint64_t divisor_;
  std::uint64_t inverse_;
};

struct Ranked {
  Mass rank;
};

// The state of a node when edges have weights, or jumps go to seeds.
struct WeightRanked : Ranked {
  // Weights whose sum could overflow are scaled by this, and the sum is then negated to say so.
  static constexpr double kHugeScale = 0x1p-100;

  double out_weight;
  Mass jump_share;

  [[nodiscard]] double share_of(double weight) const {
    return weight * (out_weight < 0 ? -kHugeScale : 1) / out_weight;
  }
};

}  // namespace graphmill::ranking
