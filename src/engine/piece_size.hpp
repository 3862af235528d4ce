// How much the engine reads or writes at once.
#pragma once

#include <algorithm>

#include "io/context.hpp"

namespace graphmill {

// A thread has about ten buffers of this size, which should leave most of its memory for messages. The page cache
// gathers small transfers into large ones; without it, they have to be large enough for a spinning disk themselves.
inline std::size_t piece_bytes(const Context& context) {
  const std::size_t share = context.spare() / context.threads();
  if (context.direct_io()) return std::min(share / 48, 4 * kMiB);
  return std::min(share / 96, 512 * kKiB);
}

}  // namespace graphmill
