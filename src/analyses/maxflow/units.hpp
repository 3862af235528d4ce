// Capacities as whole numbers of some unit, so that flows add up exactly and in any order.
//
// Whole numbers and short decimals are exact. Other fractions keep 60 bits of `bound`, which starts as the greatest
// capacity. That may stand for infinity, and dwarf the rest. But no capacity above the flow matters, so a first answer
// gives a better bound for a second. If the flow itself dwarfs some capacity, a third has amounts of twice the width.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>

#include "analyses/decimals.hpp"

namespace graphmill {

using Units = __uint128_t;

// What became of the capacities in some units.
struct Rounding {
  bool capped = false;  // an arc was held to the ceiling
  bool coarse = false;  // a capacity kept few of its digits, or none
};

class FlowUnits {
 public:
  FlowUnits() = default;
  FlowUnits(double bound, std::uint32_t decimals, bool wide = false)
      : bound_(bound), scale_(power_of_ten(decimals)), decimals_(decimals), wide_(wide) {
    // Scaling a decimal must round to the right whole number.
    const double most = wide ? 0x1p93 : decimals == 0 ? 0x1p61 : 0x1p50;
    if (decimals <= kMostDecimals && bound * scale_ <= most) return;
    scale_ = 0;
    shift_ = (wide ? kWideBoundBits : kBoundBits) - 1 - std::ilogb(bound);
  }

  // Of an amount that holds the capacities of an edge's two directions together.
  [[nodiscard]] unsigned bits() const { return wide_ ? 128 : exact() && bound_ * scale_ <= 0x1p30 ? 32 : 64; }
  // No arc, with its repeats, is given more than this.
  [[nodiscard]] Units ceiling() const {
    return (Units{1} << (wide_ ? kWideBoundBits + 2 : bits() == 32 ? 31 : 62)) - 1;
  }

  // A capacity under one unit counts as one, since even that may decide on which side of the cut a node is.
  [[nodiscard]] Units of(double capacity) const {
    const double units = exact() ? capacity * scale_ : std::ldexp(capacity, shift_);
    if (units >= (wide_ ? 0x1p94 : 0x1p62)) return ceiling();
    if (!exact()) return std::max<Units>(whole(units), capacity > 0 && !drops_least_ ? 1 : 0);
    if (decimals_ == 0) return std::min(whole(units), ceiling());
    const double before_point = std::floor(capacity);
    return std::min(whole(before_point) * whole(scale_) + whole(std::nearbyint((capacity - before_point) * scale_)),
                    ceiling());
  }
  [[nodiscard]] bool is_coarse(double capacity) const {
    return !exact() && capacity > 0 && std::ldexp(capacity, shift_) < kFewestFineUnits;
  }
  [[nodiscard]] double real(Units units) const {
    if (!exact()) return std::ldexp(static_cast<double>(units), -shift_);
    if (!wide_ || units >> std::numeric_limits<double>::digits == 0) return static_cast<double>(units) / scale_;
    const Units before_point = units / whole(scale_);
    return static_cast<double>(before_point) + real(units % whole(scale_));
  }

  // The units to try next, if a flow of so many of these over so many `arcs` cannot be trusted. No arc can list a flow
  // above its capacity, so with `lists_flows` the widest units drop what is under one.
  [[nodiscard]] std::optional<FlowUnits> better(Units flow, std::uint64_t arcs, Rounding rounding,
                                                bool lists_flows) const {
    if (rounding.capped && flow >= ceiling()) return FlowUnits(bounded(2 * real(flow)), decimals_);
    if (exact() || flow == 0 || wide_) return std::nullopt;
    const double bound = bounded(2 * real(flow + arcs));
    const FlowUnits finer(bound, decimals_);
    if (finer.exact() || finer.shift_ >= shift_ + kWorthwhileBits) return finer;
    FlowUnits widest(bound, decimals_, true);
    widest.drops_least_ = lists_flows;
    return rounding.coarse ? std::optional(widest) : std::nullopt;
  }

 private:
  static constexpr int kBoundBits = 60;
  static constexpr int kWideBoundBits = 92;  // which leaves space for the sum of 2^32 amounts
  static constexpr int kWorthwhileBits = 12;
  static constexpr double kFewestFineUnits = 1e6;

  [[nodiscard]] bool exact() const { return scale_ != 0; }
  static double bounded(double bound) { return std::min(bound, std::numeric_limits<double>::max()); }
  // The first conversion is an instruction, and the second a call.
  static Units whole(double units) {
    return units < 0x1p63 ? static_cast<std::uint64_t>(units) : static_cast<Units>(units);
  }

  double bound_ = 0;
  double scale_ = 1;  // a power of ten, or 0 if the unit is 2^-shift_
  std::int32_t shift_ = 0;
  std::uint32_t decimals_ = 0;
  bool wide_ = false;
  bool drops_least_ = false;
};

}  // namespace graphmill
