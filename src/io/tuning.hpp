// Sizes that only tests change, so that a small graph takes the paths of a huge one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

namespace graphmill {

struct Tuning {
  // Ceiling on Context::spare().
  std::size_t spare_bytes = std::numeric_limits<std::size_t>::max();
  // Ceiling on the runs that one merge reads.
  std::size_t fan_in = std::numeric_limits<std::size_t>::max();
  // Most arcs and nodes in a block of node records. The defaults are the format's limits.
  std::uint32_t block_arcs = 32768;
  std::uint32_t block_nodes = 8192;
  // Base-2 logarithm of the fewest nodes in a page of a node file; at least 6.
  unsigned page_bits = 13;
};

}  // namespace graphmill
