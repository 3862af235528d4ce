// XXH3, 64 bits: the checksum of everything that graphmill writes for itself.
#pragma once

#include <cstdint>

#include "io/memory.hpp"

namespace graphmill {

std::uint64_t checksum(Bytes bytes, std::uint64_t seed = 0);

// The same value, of bytes that come in pieces.
class RunningChecksum {
 public:
  RunningChecksum();
  void add(Bytes bytes);
  [[nodiscard]] std::uint64_t value() const;
};

}  // namespace graphmill
