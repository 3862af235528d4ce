// How the edges' weights or times are spread, in a few dozen bins with round limits.
#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "report/plot.hpp"
#include "store/manifest.hpp"

namespace graphmill::report {

class Histogram {
 public:
  Histogram() = default;
  // The bins are logarithmic if the values are positive or 0, and span over three powers of ten.
  // `least_positive` is infinite if there is none. With `whole`, all values are whole numbers.
  static Histogram of_numbers(Range range, double least_positive, bool whole);
  // In Unix seconds.
  static Histogram of_dates(Range range);

  void add(double value);

  [[nodiscard]] std::uint64_t count() const { return count_; }
  // Those that a logarithmic axis cannot show.
  [[nodiscard]] std::uint64_t zeros() const { return zeros_; }
  [[nodiscard]] bool is_constant() const { return range_.least == range_.greatest; }
  // "1.5", or "2024-05-17".
  [[nodiscard]] std::string least() const { return value_text(range_.least); }
  [[nodiscard]] std::string greatest() const { return value_text(range_.greatest); }
  // A bar for each bin, as a percentage of all values.
  [[nodiscard]] Plot plot(std::string_view title, std::string_view label) const;

  auto saved_parts() { return std::tie(kind_, range_, width_, first_, bins_a_tick_, bins_, count_, zeros_); }

 private:
  enum class Kind : std::uint8_t { linear, each_whole_number, logarithmic, dates };

  Histogram(Kind kind, Range range, double width, std::size_t bins_a_tick, double least_binned);
  [[nodiscard]] double bin_from_zero(double value) const;
  [[nodiscard]] std::string value_text(double value) const;
  [[nodiscard]] std::string tick_text(double limit) const;

  Kind kind_ = Kind::linear;
  Range range_;
  double width_ = 1;  // of a bin; in powers of ten if they are logarithmic
  double first_ = 0;  // the first bin starts at this multiple of the width
  std::size_t bins_a_tick_ = 1;
  std::vector<std::uint64_t> bins_;
  std::uint64_t count_ = 0;
  std::uint64_t zeros_ = 0;
};

}  // namespace graphmill::report
