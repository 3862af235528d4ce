// Ranks are whole multiples of 2^-62, so sums are exact and the same in any order.
#pragma once

#include <array>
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
  constexpr explicit Divisor(std::uint64_t divisor = 1) : divisor_(divisor), inverse_(~std::uint64_t{0} / divisor) {}

  // The estimate is at most 1 short.
  friend Mass operator/(Mass mass, const Divisor& by) {
    const auto estimate = static_cast<Mass>((__extension__ static_cast<unsigned __int128>(mass) * by.inverse_) >> 64);
    return estimate + (mass - estimate * by.divisor_ >= by.divisor_ ? 1 : 0);
  }

 private:
  std::uint64_t divisor_;
  std::uint64_t inverse_;
};

// Each of `parts` equal parts, or the whole if there are none. Most nodes have few arcs, and so save a division.
inline Mass equal_part(Mass mass, std::uint64_t parts) {
  static constexpr auto kDivisors = [] {
    std::array<Divisor, 256> divisors;
    for (std::size_t i = 1; i < divisors.size(); ++i) divisors[i] = Divisor(i);
    return divisors;
  }();
  return parts < kDivisors.size() ? mass / kDivisors[parts] : mass / parts;
}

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
