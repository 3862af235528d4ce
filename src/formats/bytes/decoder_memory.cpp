#include "formats/bytes/decoder_memory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/bytes/decoders.hpp"

namespace graphmill {
namespace {

// A decoder may have half of the budget. It gets an eighth unasked, for later frames with larger windows.
constexpr std::size_t kLargestShareDivisor = 2;
constexpr std::size_t kSmallestShareDivisor = 8;
// What a cap holds besides the budget, generously.
constexpr std::size_t kOutsideBudgetMiB = 32;

}  // namespace

void DecoderMemory::reserve_for_pages() { use(budget_.total() / 8 * 3, 0); }

void DecoderMemory::use(std::size_t window, std::uint64_t produced) {
  const std::size_t most = budget_.total() / kLargestShareDivisor;
  if (!settled_ && window > share_ && share_ < most) {
    share_ = std::clamp(window, budget_.total() / kSmallestShareDivisor, most);
    claim_ = Claim();
    claim_ = Claim(budget_, share_);
  }
  if (std::min<std::uint64_t>(window, produced) <= share_) return;

  const std::size_t window_mib = window / kMiB + 1;
  const std::size_t times = share_ < most ? kSmallestShareDivisor : kLargestShareDivisor;
  throw DecodeError(
      fmt::format("decompressing it takes {} MiB, more than the memory cap can spare; use --memory {}M, or decompress "
                  "it into standard input",
                  window_mib, window_mib * times + kOutsideBudgetMiB));
}

}  // namespace graphmill
