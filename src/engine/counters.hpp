// Adding up what threads have counted.
#pragma once

#include "graphmill/program.hpp"

namespace graphmill {

inline void add_counters(Counters& total, const Counters& part) {
  for (std::size_t i = 0; i < kCounters; ++i) total[i] = total[i] + part[i];
}

}  // namespace graphmill
