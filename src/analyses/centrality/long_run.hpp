// Telling a user at the start that an answer will be very slow.
#pragma once

#include <fmt/format.h>

#include "engine/job.hpp"

namespace graphmill {

inline constexpr std::string_view kSampleInstead = "leave out --exact, or give --samples, for an estimate";

// Each of the searches takes as long as `scans` scans of the graph.
inline void warn_of_long_run(Job& job, std::uint64_t searches, double scans, std::string_view advice) {
  // What a thread gets through in an hour, at some 4 ns an arc. A node costs several arcs.
  constexpr double kArcsAnHour = 1e12;
  constexpr double kArcsANode = 4;
  constexpr double kLongHours = 0.25;
  const double size = static_cast<double>(job.store().out().arcs()) + kArcsANode * static_cast<double>(job.nodes());
  const double hours = static_cast<double>(searches) * scans * size / kArcsAnHour / job.context().threads();
  if (hours < kLongHours) return;
  job.context().warn(fmt::format("this needs {} searches of the graph, which may take {:.1f} hours or more; {}",
                                 searches, hours, advice));
}

}  // namespace graphmill
