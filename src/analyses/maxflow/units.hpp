// Capacities as whole numbers of some unit, so that flows add up exactly and in any order.
//
// Whole numbers and short decimals are exact. Other fractions keep 60 bits of `bound`, which starts as the greatest
// capacity. That may stand for infinity, and dwarf the rest. But no capacity above the flow matters, so a first answer
// gives a better bound for a second.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>

namespace graphmill {

class FlowUnits {
 public:
  static constexpr std::uint32_t kMostDecimals = 9;

  // How many a capacity has, or kMostDecimals + 1.
  static std::uint32_t decimals_of(double capacity) {
    std::uint32_t decimals = 0;
    double scale = 1;
    for (; decimals <= kMostDecimals && std::nearbyint(capacity * scale) / scale != capacity; ++decimals) scale *= 10;
    return decimals;
  }

  FlowUnits() = default;
  FlowUnits(double bound, std::uint32_t decimals) : bound_(bound), decimals_(decimals) {
    for (std::uint32_t i = 0; i < decimals; ++i) scale_ *= 10;
    // Scaling a decimal must round to the right whole number.
    if (decimals <= kMostDecimals && bound * scale_ <= (decimals == 0 ? 0x1p61 : 0x1p50)) return;
    scale_ = 0;
    shift_ = kBoundBits - 1 - std::ilogb(bound);
  }

  // Whether 32 bits hold the capacities of an edge's two directions together.
  [[nodiscard]] bool narrow() const { return exact() && bound_ * scale_ <= 0x1p30; }
  // No arc, with its repeats, is given more than this.
  [[nodiscard]] std::uint64_t ceiling() const { return (std::uint64_t{1} << (narrow() ? 31 : 62)) - 1; }

  // Only 0 gives 0.
  [[nodiscard]] std::uint64_t of(double capacity) const {
    const double units = exact() ? std::nearbyint(capacity * scale_) : std::ldexp(capacity, shift_);
    const auto whole = static_cast<std::uint64_t>(std::min(units, 0x1p62));
    return std::clamp<std::uint64_t>(whole, capacity > 0 ? 1 : 0, ceiling());
  }
  [[nodiscard]] double real(double units) const { return exact() ? units / scale_ : std::ldexp(units, -shift_); }

  // The units to try next, if a flow of so many of these cannot be trusted. `capped` is whether any of the `arcs` was
  // held to the ceiling.
  [[nodiscard]] std::optional<FlowUnits> better(double flow, std::uint64_t arcs, bool capped) const {
    if (capped && flow >= static_cast<double>(ceiling())) return FlowUnits(bounded(2 * real(flow)), decimals_);
    if (exact() || flow == 0) return std::nullopt;
    const FlowUnits finer(bounded(2 * real(flow + static_cast<double>(arcs))), decimals_);
    const bool gains = finer.exact() || finer.shift_ >= shift_ + kWorthwhileBits;
    return gains ? std::optional(finer) : std::nullopt;
  }

 private:
  static constexpr int kBoundBits = 60;
  static constexpr int kWorthwhileBits = 12;

  [[nodiscard]] bool exact() const { return scale_ != 0; }
  static double bounded(double bound) { return std::min(bound, std::numeric_limits<double>::max()); }

  double bound_ = 0;
  double scale_ = 1;  // a power of ten, or 0 if the unit is 2^-shift_
  std::int32_t shift_ = 0;
  std::uint32_t decimals_ = 0;
};

}  // namespace graphmill
