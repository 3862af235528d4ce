// XXH3, 64 bits: the checksum of everything that graphmill writes for itself.
#pragma once

#include <cstdint>
#include <memory>

#include "io/memory.hpp"

struct XXH3_state_s;

namespace graphmill {

std::uint64_t checksum(Bytes bytes, std::uint64_t seed = 0);

// The same value, of bytes that come in pieces.
class RunningChecksum {
 public:
  RunningChecksum();
  void add(Bytes bytes);
  [[nodiscard]] std::uint64_t value() const;

 private:
  struct Free {
    void operator()(XXH3_state_s* state) const;
  };
  std::unique_ptr<XXH3_state_s, Free> state_;
};

}  // namespace graphmill
