// Positive reals of any size, since path counts outgrow a double on a grid of 520 by 520, and sums of them that are the
// same in any order.
#pragma once

#include <array>
#include <cstdint>
#include <limits>

namespace graphmill {

// It stands for mantissa * kBase^exponent.
struct WideReal {
  static constexpr double kBase = 0x1p32;

  // Any positive mantissa.
  static WideReal of(double mantissa, std::int32_t exponent = 0) {
    for (; mantissa >= kBase; ++exponent) mantissa /= kBase;
    for (; mantissa < 1; --exponent) mantissa *= kBase;
    return {mantissa, exponent};
  }
  // The product, which must be within the range of a double or below it.
  friend double operator*(const WideReal& a, const WideReal& b) {
    double product = a.mantissa * b.mantissa;
    std::int32_t power = a.exponent + b.exponent;
    for (; power > 0; --power) product *= kBase;
    for (; power < 0 && product != 0; ++power) product /= kBase;
    return product;
  }
  friend WideReal operator/(double a, const WideReal& b) { return of(a / b.mantissa, -b.exponent); }

  double mantissa;  // from 1, and under kBase
  std::int32_t exponent;
};

// Terms are cut into digits of 32 bits at fixed powers, and only the three highest that any term reaches are kept. No
// carry passes between them, so each ends as the plain sum of the digits at its power, whatever the order.
// It holds 65 bits or more, of up to 2^32 terms.
class WideSum {
 public:
  WideSum() = default;
  explicit WideSum(const WideReal& term) : top_(term.exponent) {
    double rest = term.mantissa;
    for (std::uint64_t& digit : digits_) {
      const auto whole = static_cast<std::int64_t>(rest);
      digit = whole;
      rest = (rest - static_cast<double>(whole)) * WideReal::kBase;
    }
  }

  [[nodiscard]] bool empty() const { return digits_[0] == 0; }
  void add(const WideSum& other) {
    if (other.top_ == top_) [[likely]] {
      for (std::size_t i = 0; i < kDigits; ++i) digits_[i] += other.digits_[i];
      return;
    }
    const WideSum lesser = other.top_ < top_ ? other : *this;
    if (other.top_ > top_) *this = other;
    const auto shift = static_cast<std::size_t>(std::int64_t{top_} - lesser.top_);
    for (std::size_t i = shift; i < kDigits; ++i) digits_[i] += lesser.digits_[i - shift];
  }

  // Not if empty().
  [[nodiscard]] WideReal value() const {
    double mantissa = 0;
    for (std::size_t i = kDigits; i-- > 0;) mantissa = mantissa / WideReal::kBase + static_cast<double>(digits_[i]);
    return WideReal::of(mantissa, top_);
  }

 private:
  static constexpr std::size_t kDigits = 3;

  std::array<std::uint64_t, kDigits> digits_{};  // highest first
  std::int32_t top_ = std::numeric_limits<std::int32_t>::min();
};

}  // namespace graphmill
