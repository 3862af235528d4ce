// The share of the budget that decompression takes. It is settled before reading starts, since the rest is given away.
#pragma once

#include <cstddef>
#include <cstdint>

#include "io/memory.hpp"

namespace graphmill {

class DecoderMemory {
 public:
  explicit DecoderMemory(Budget& budget) : budget_(budget) {}

  // A decoder has allocated `window` bytes, and touches them only as it puts out its `produced` bytes. So a small file
  // is read whatever its window. Throws DecodeError, with the --memory that would do, once the share is exceeded.
  void use(std::size_t window, std::uint64_t produced);
  // From now on the share cannot grow.
  void settle() { settled_ = true; }

 private:
  Budget& budget_;
  Claim claim_;
  std::size_t share_ = 0;
  bool settled_ = false;
};

}  // namespace graphmill
