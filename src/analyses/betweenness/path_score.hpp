// The sum of a node's dependencies, in fixed point so that threads may add to it in any order.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>

namespace graphmill {

class PathScore {
 public:
  void add(double dependency) {
    sum_.add(dependency);
    squares_.add(dependency * dependency / kSquareUnit);
  }
  [[nodiscard]] double total() const { return sum_.value(); }
  // Of total(), among samples of so many sources.
  [[nodiscard]] double deviation(double sources) const {
    if (sources < 2) return total();
    return std::sqrt(std::max(sources * squares_.value() * kSquareUnit - total() * total(), 0.0) / (sources - 1));
  }

 private:
  class SharedSum {
   public:
    void add(double term) {
      const auto whole = static_cast<std::int64_t>(term);
      const auto fraction = static_cast<std::uint64_t>((term - static_cast<double>(whole)) * kScale);
      const bool carry = std::atomic_ref(fraction_).fetch_add(fraction, std::memory_order_relaxed) > ~fraction;
      if (whole != 0 || carry) std::atomic_ref(whole_).fetch_add(whole + (carry ? 1 : 0), std::memory_order_relaxed);
    }
    [[nodiscard]] double value() const { return static_cast<double>(whole_) + static_cast<double>(fraction_) / kScale; }

   private:
    static constexpr double kScale = 0x1p64;

    std::uint64_t whole_ = 0;
    std::uint64_t fraction_ = 0;
  };

  // Dependencies and sources are both under 2^32, so the squares fit in these units.
  static constexpr double kSquareUnit = 0x1p32;

  SharedSum sum_;
  SharedSum squares_;
};

}  // namespace graphmill
