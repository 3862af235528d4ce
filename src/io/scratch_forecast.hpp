// Tells early in a phase that scratch will plainly not hold the rest of it. The size of a graph says little about that,
// so it goes by the scratch that the part done so far has taken.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <string_view>

namespace graphmill {

class ScratchSpace;
class Tally;

class ScratchForecast {
 public:
  ScratchForecast(ScratchSpace& scratch, Tally& tally, unsigned threads);

  void phase(std::string_view name, std::uint64_t total);
  // From any thread. The rows of an input are much alike, so in the phase "read" a shortage throws IoError. The parts
  // of a graph may not be, so in other phases it is a warning, once in a run.
  void advance(std::uint64_t amount);

 private:
  static constexpr std::uint64_t kNever = ~std::uint64_t{0};

  void extrapolate(std::uint64_t done, std::uint64_t used);

  ScratchSpace* scratch_;
  Tally* tally_;
  std::uint64_t sample_bytes_;
  std::atomic<std::uint64_t> done_ = 0;
  std::atomic<std::uint64_t> next_sample_ = kNever;  // bytes of scratch

  std::mutex mutex_;
  bool refuses_ = false;
  bool warned_ = false;
  std::uint64_t total_ = 0;
  std::uint64_t first_done_ = 0;  // what comes before the first progress is not repeated
  std::uint64_t first_used_ = 0;
};

}  // namespace graphmill
