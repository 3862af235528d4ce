// A sum of doubles without rounding, so that it depends neither on their order nor on how they were grouped.
// It is held as parts that do not overlap, from the smallest (Shewchuk's expansions). Mostly there is one.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

namespace graphmill {

class ExactSum {
 public:
  [[nodiscard]] bool is_zero() const { return parts_.empty(); }

  // Returns false if the sum has overflowed.
  bool add(double value) {
    std::size_t kept = 0;
    for (double part : parts_) {
      if (std::abs(value) < std::abs(part)) std::swap(value, part);
      const double sum = value + part;
      const double lost = part - (sum - value);
      if (lost != 0) parts_[kept++] = lost;
      value = sum;
    }
    parts_.resize(kept);
    if (value != 0) parts_.push_back(value);
    return std::isfinite(value);
  }

  // Returns the nearest double, and keeps the difference.
  double take() {
    double sum = 0;
    double lost = 0;
    while (!parts_.empty() && lost == 0) {
      const double part = parts_.back();
      parts_.pop_back();
      const double before = std::exchange(sum, sum + part);
      lost = part - (sum - before);
    }
    // What looked like a tie is none if the smaller parts lean the same way.
    if (!parts_.empty() && (lost < 0) == (parts_.back() < 0) && (sum + 2 * lost) - sum == 2 * lost) {
      sum += 2 * lost;
      lost = -lost;
    }
    if (lost != 0) parts_.push_back(lost);
    return sum;
  }

 private:
  std::vector<double> parts_;
};

}  // namespace graphmill
