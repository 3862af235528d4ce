#include "io/scratch_forecast.hpp"

#include <algorithm>

#include "graphmill/error.hpp"
#include "io/scratch_space.hpp"
#include "io/tally.hpp"

namespace graphmill {
namespace {

// Before this, space that is only set aside is too large a part of what is used.
constexpr std::uint64_t kSampleBytesAThread = 32 * kMiB;
// A graph's first nodes are its hubs, which say little about the others.
constexpr std::uint64_t kLeastSampleShare = 32;

}  // namespace

ScratchForecast::ScratchForecast(ScratchSpace& scratch, Tally& tally, unsigned threads)
    : scratch_(&scratch), tally_(&tally), sample_bytes_(threads * kSampleBytesAThread) {}

void ScratchForecast::phase(std::string_view name, std::uint64_t total) {
  const std::lock_guard lock(mutex_);
  refuses_ = name == "read";
  total_ = total;
  done_ = first_done_ = 0;
  next_sample_ = total == 0 || (warned_ && !refuses_) ? kNever : 0;
}

void ScratchForecast::advance(std::uint64_t amount) {
  if (next_sample_.load(std::memory_order_relaxed) == kNever) return;
  done_.fetch_add(amount, std::memory_order_relaxed);
  const std::uint64_t used = scratch_->held_bytes();
  if (used < next_sample_.load(std::memory_order_relaxed)) return;
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock && used >= next_sample_) extrapolate(done_, used);
}

void ScratchForecast::extrapolate(std::uint64_t done, std::uint64_t used) {
  if (done == 0) return;
  next_sample_ = used + sample_bytes_;
  if (first_done_ == 0) {
    first_done_ = done;
    first_used_ = used;
  }
  if (done == first_done_ || done >= total_ || (!refuses_ && done - first_done_ < total_ / kLeastSampleShare)) return;
  const double rest = static_cast<double>(total_ - done) / static_cast<double>(done - first_done_);
  // The rest may be unlike what has been done, so only half of the estimate has to fit.
  const double wanted = std::min(static_cast<double>(used - first_used_) * rest / 2, 0x1p63);
  try {
    scratch_->require_scratch(static_cast<std::uint64_t>(wanted));
  } catch (const IoError& shortage) {
    if (refuses_) throw;
    warned_ = true;
    next_sample_ = kNever;
    tally_->warn(std::string("at this rate, there is ") + shortage.what());
  }
}

}  // namespace graphmill
