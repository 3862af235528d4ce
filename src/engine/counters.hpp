// Adding up what threads and ranks have counted.
#pragma once

#include "external/cluster/ranks.hpp"
#include "graphmill/program.hpp"

namespace graphmill {

inline void add_counters(Counters& total, const Counters& part) {
  for (std::size_t i = 0; i < kCounters; ++i) total[i] = total[i] + part[i];
}

inline Counters sum_of(const std::vector<Round>& parts, Ranks& ranks) {
  Counters own{};
  for (const Round& part : parts) add_counters(own, part.added());
  return ranks.merge(own, [](Counters total, const Counters& part) {
    add_counters(total, part);
    return total;
  });
}

}  // namespace graphmill
