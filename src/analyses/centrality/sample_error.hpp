// The error of scores that a sample of sources gave: the sum of all nodes' errors over the sum of their values.
#pragma once

#include <algorithm>
#include <cmath>

#include "analyses/centrality/wide_real.hpp"

namespace graphmill {

class SampleError {
 public:
  // A node's value, and its standard deviation if the sources had been drawn with replacement. In any order.
  void add(double value, double deviation) {
    add_to(values_, value);
    add_to(deviations_, deviation);
  }
  // `share` of all nodes were sources.
  [[nodiscard]] double stated(double share) const {
    return deviations_.empty() ? 0 : deviations_.value() * (kDeviations * std::sqrt(1 - share) / values_.value());
  }

 private:
  // Two reasons ask for 2. All nodes may err together, which makes the error a single draw. And a score that comes from
  // a rare source is mostly missed, and else far too high: its mean error is twice the deviation that samples show.
  static constexpr double kDeviations = 2;

  static void add_to(WideSum& sum, double term) {
    if (term > 0) sum.add(WideSum(WideReal::of(std::min(term, std::numeric_limits<double>::max()))));
  }

  WideSum values_;
  WideSum deviations_;
};

}  // namespace graphmill
