// Finds where the next few dozen lines start, 64 bytes at a time and with hardly a branch.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string_view>

#include "formats/table/matches.hpp"

namespace graphmill {

class LineStarts {
 public:
  LineStarts() { starts_[0] = nullptr; }

  // Looks at the start of `text`, and at up to 63 bytes past its end. Lines end in `line_end`.
  void find(std::string_view text, char line_end) {
    const char** out = starts_.data();
    for (std::size_t at = 0; at < std::min(text.size(), kSpan); at += kStep) {
      const char* const block = text.data() + at;
      // Writing a fixed few, needed or not, is cheaper than a loop whose length cannot be predicted.
      std::uint64_t ends = matches<kStep>(block, line_end);
      do {
#pragma GCC unroll 8
        for (std::size_t i = 0; i < kLinesAtOnce; ++i) {
          *out = block + 1 + std::countr_zero(ends | std::uint64_t{1} << 63);
          out += ends != 0 ? 1 : 0;
          ends &= ends - 1;
        }
      } while (ends != 0);
    }
    *out = nullptr;
  }

  // The start of the line after line `line`. The first past those found is null.
  const char* operator[](std::size_t line) const { return starts_[line]; }

 private:
  static constexpr std::size_t kStep = 64;
  static constexpr std::size_t kSpan = 32 * kStep;
  static constexpr std::size_t kLinesAtOnce = 5;

  std::array<const char*, kSpan + 1> starts_;
};

}  // namespace graphmill
