// What NAME.properties says of the bits in NAME.graph.
#pragma once

#include <cstdint>

#include "formats/bvgraph/bit_reader.hpp"

namespace graphmill {

// WebGraph's default is 7, and its most compressed releases use 100 or fewer.
inline constexpr std::uint64_t kWidestBvWindow = 1024;

struct BvParameters {
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;
  std::uint64_t window = 0;             // how far back a list may refer to another
  std::uint64_t shortest_interval = 0;  // 0 if there are no intervals
  unsigned k = 3;
  BitCode outdegrees = BitCode::gamma;
  BitCode references = BitCode::unary;
  BitCode block_counts = BitCode::gamma;
  BitCode blocks = BitCode::gamma;
  BitCode residuals = BitCode::zeta;
};

// Throws InputError if the properties are missing, or describe anything else.
BvParameters read_bv_parameters(const InputStream& graph);

}  // namespace graphmill
