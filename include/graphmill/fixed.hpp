// A real number whose sums are exact, and so the same in any order. Sums of doubles are not.
#pragma once

#include <cmath>
#include <cstdint>

namespace graphmill {

// 64 bits before the point and 64 after, in two's complement. Sums wrap around.
class Fixed {
 public:
  constexpr Fixed() = default;
  // Rounds towards zero. The magnitude must be under 2^63.
  explicit Fixed(double value) {
    const double magnitude = std::fabs(value);
    whole_ = static_cast<std::uint64_t>(magnitude);
    fraction_ = static_cast<std::uint64_t>((magnitude - static_cast<double>(whole_)) * kScale);
    if (value < 0) *this = -*this;
  }
  static constexpr Fixed of_whole(std::uint64_t whole) { return {whole, 0}; }
  // `fraction` is in units of 2^-64.
  static constexpr Fixed of_parts(std::uint64_t whole, std::uint64_t fraction) { return {whole, fraction}; }

  [[nodiscard]] constexpr std::uint64_t whole() const { return whole_; }
  [[nodiscard]] constexpr double real() const {
    const bool negative = static_cast<std::int64_t>(whole_) < 0;
    const Fixed size = negative ? -*this : *this;
    const double magnitude = static_cast<double>(size.whole_) + static_cast<double>(size.fraction_) / kScale;
    return negative ? -magnitude : magnitude;
  }

  friend constexpr Fixed operator+(Fixed a, Fixed b) {
    const std::uint64_t fraction = a.fraction_ + b.fraction_;
    return {a.whole_ + b.whole_ + (fraction < a.fraction_ ? 1 : 0), fraction};
  }
  friend constexpr Fixed operator-(Fixed a) { return Fixed(~a.whole_, ~a.fraction_) + Fixed(0, 1); }
  friend constexpr bool operator==(Fixed a, Fixed b) = default;

 private:
  static constexpr double kScale = 0x1p64;
  constexpr Fixed(std::uint64_t whole, std::uint64_t fraction) : fraction_(fraction), whole_(whole) {}

  std::uint64_t fraction_ = 0;
  std::uint64_t whole_ = 0;
};

}  // namespace graphmill
