// Sizing what is elastic before the fixed buffers that go with it have been made.
#pragma once

#include <cstddef>

#include "io/context.hpp"
#include "store/adjacency.hpp"

namespace graphmill {

// The most that one reader or writer of a node file, a spool or the ids takes.
inline constexpr std::size_t kCursorBytes = kMiB;

// What for_each_block takes.
inline std::size_t scan_bytes(const Context& context, Wanted wanted = {}) {
  return context.threads() * (wanted.weights ? 1700 * kKiB : 1100 * kKiB);
}

inline std::size_t spare_after(Context& context, std::size_t fixed_bytes) {
  const Claim fixed(context.budget(), fixed_bytes);
  return context.spare();
}

}  // namespace graphmill
