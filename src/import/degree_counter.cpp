#include "import/degree_counter.hpp"

#include <algorithm>
#include <bit>

#include "import/numbering.hpp"

namespace graphmill {
namespace {

// Stripes take turns, so that ids that come in order are shared out too.
constexpr std::uint64_t kStripeSlots = 4096;
// So that a worker seldom finds a stripe locked.
constexpr unsigned kStripesPerThread = 4;
constexpr unsigned kMostStripes = 32;
// Not a power of two, which would put all the bins' counts in one set of the cache.
constexpr std::size_t kBinWords = 2040;

}  // namespace

DegreeCounter::DegreeCounter(Context& context, std::span<std::uint16_t> degrees)
    : degrees_(degrees.data()), locks_(std::min(std::bit_ceil(kStripesPerThread * context.threads()), kMostStripes)) {
  while (bins_.size() < context.threads()) bins_.emplace_back(context.budget(), locks_.size() * kBinWords);
}

void DegreeCounter::add(unsigned worker, std::span<const std::uint64_t> ids, std::uint64_t shift) {
  std::uint64_t* const bins = bins_[worker].data();
  const std::size_t mask = locks_.size() - 1;
  for (const std::uint64_t id : ids) {
    const std::uint64_t slot = id - shift;
    const std::size_t stripe = slot / kStripeSlots & mask;
    std::uint64_t* const bin = bins + stripe * kBinWords;
    const std::size_t count = ++bin[0];
    bin[count] = slot;
    if (count == kBinWords - 1) apply(stripe, {bin + 1, std::exchange(bin[0], 0)});
  }
}

void DegreeCounter::finish() {
  for (const auto& bins : bins_) {
    for (std::size_t stripe = 0; stripe < locks_.size(); ++stripe) {
      std::uint64_t* const bin = &bins[stripe * kBinWords];
      apply(stripe, {bin + 1, std::exchange(bin[0], 0)});
    }
  }
}

void DegreeCounter::apply(std::size_t stripe, std::span<const std::uint64_t> slots) {
  std::uint16_t* const degrees = degrees_;
  for (std::size_t i = 0; i < std::min(kSlotsAhead, slots.size()); ++i) __builtin_prefetch(degrees + slots[i]);
  const std::scoped_lock lock(locks_[stripe]);
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (i + kSlotsAhead < slots.size()) __builtin_prefetch(degrees + slots[i + kSlotsAhead]);
    std::uint16_t& degree = degrees[slots[i]];
    degree = static_cast<std::uint16_t>(std::min(degree + 1U, kTopDegree));
  }
}

}  // namespace graphmill
