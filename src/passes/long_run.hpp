// Telling a user at the start that an exact answer will be very slow.
#pragma once

#include <fmt/format.h>

#include <string_view>

#include "engine/job.hpp"

namespace graphmill {

// Each of the searches takes as long as `scans` scans of the graph. `estimate` is the option that asks for an estimate.
// Returns whether it warned.
inline bool warn_of_long_run(Job& job, std::uint64_t searches, double scans, std::string_view estimate) {
  // What a thread gets through in an hour, at some 4 ns an arc. A node costs several arcs.
  constexpr double kArcsAnHour = 1e12;
  constexpr double kArcsANode = 4;
  constexpr double kLongHours = 0.25;
  const double size = static_cast<double>(job.store().out().arcs()) + kArcsANode * static_cast<double>(job.nodes());
  const double hours = static_cast<double>(searches) * scans * size / kArcsAnHour / job.context().threads();
  if (hours < kLongHours) return false;
  job.context().warn(
      fmt::format("--exact needs {} searches of this graph, which may take {:.1f} hours or more; "
                  "leave it out, or give {}, for an estimate",
                  searches, hours, estimate));
  return true;
}

}  // namespace graphmill
