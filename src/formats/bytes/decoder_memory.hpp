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
  // Parquet's pages show what they need only as they are read, so they get a fixed part of the budget.
  void reserve_for_pages();
  [[nodiscard]] std::size_t share() const { return share_; }
  // From now on the share cannot grow.
  void settle() { settled_ = true; }

 private:
  Budget& budget_;
  Claim claim_;
  std::size_t share_ = 0;
  bool settled_ = false;
};

}  // namespace graphmill
