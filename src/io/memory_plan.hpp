// The memory plan: a stage declares what each of its parts needs, and is told what each may take.
//
//   const auto [scans, window, buckets] = plan_memory(context, {{.least = scan_bytes(context)}, {.weight = 7}, {.weight
//   = 1}});
#pragma once

#include <array>
#include <limits>

#include "io/context.hpp"

namespace graphmill {

struct Demand {
  std::uint64_t least = 0;
  std::uint64_t weight = 0;  // its part of what the least of all leave
  std::uint64_t most = std::numeric_limits<std::uint64_t>::max();
};

// The most that one reader or writer of a column, a spool or the ids takes.
inline constexpr std::size_t kCursorBytes = kMiB;

// Throws UsageError, with the cap that would do, if the least do not fit. It claims nothing.
void divide_memory(Context& context, std::span<const Demand> demands, std::span<std::size_t> granted);

template <std::size_t N>
std::array<std::size_t, N> plan_memory(Context& context,
                                       const Demand (&demands)[N]) {  // NOLINT(*-avoid-c-arrays): for N
  std::array<std::size_t, N> granted{};
  divide_memory(context, demands, granted);
  return granted;
}

// What is spare once `fixed_bytes` have been taken.
inline std::size_t spare_after(Context& context, std::size_t fixed_bytes) {
  const std::size_t available = context.budget().available();
  return std::min(context.spare(), available - std::min(available, fixed_bytes));
}

}  // namespace graphmill
