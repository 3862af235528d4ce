// Where an outbox combines the messages to a batch of targets, found with vector instructions.
#include <algorithm>

#include "graphmill/detail/kernel.hpp"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/find_slots.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace graphmill::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Bits rather than a list, since GCC 12 copies Highway 1.0's table for each call of Compress.
void find_target_slots(const Outbox& outbox, const Node* targets, std::size_t count, std::uint32_t* places,
                       std::uint64_t* slotless) {
  const hn::CappedTag<std::uint32_t, kSpareSlots> d;
  const Node hot_start = outbox.near_nodes + kSpareSlots;
  const auto hot_starts = hn::Set(d, hot_start);
  const auto hot_nodes = hn::Set(d, std::min(outbox.hot_nodes, ~hot_start));  // a place has 32 bits
  const auto near_first = hn::Set(d, outbox.near_first);
  // A ring may reach past the last number that there is, and must not wrap round to the hubs.
  const auto near_nodes = hn::Set(d, std::min(outbox.near_nodes, ~outbox.near_first));
  const auto ring_mask = hn::Set(d, outbox.near_nodes - 1);
  const auto spare = hn::Iota(d, outbox.near_nodes);
  for (std::size_t base = 0; base < count; base += 64) {
    std::uint64_t placed = 0;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 64; i += hn::Lanes(d)) {
      const auto target = hn::LoadU(d, targets + base + i);
      const auto near = hn::Lt(hn::Sub(target, near_first), near_nodes);
      const auto hot = hn::Lt(target, hot_nodes);
      const auto if_far = hn::IfThenElse(hot, hn::Add(target, hot_starts), spare);
      hn::StoreU(hn::IfThenElse(near, hn::And(target, ring_mask), if_far), d, places + base + i);
      std::uint64_t bits = 0;
      hn::StoreMaskBits(d, hn::Or(near, hot), reinterpret_cast<std::uint8_t*>(&bits));
      placed |= bits << i;
    }
    slotless[base / 64] = ~placed & ~std::uint64_t{0} >> (64 - std::min<std::size_t>(count - base, 64));
  }
}

}  // namespace graphmill::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graphmill::detail {

HWY_EXPORT(find_target_slots);

void find_slots(const Outbox& outbox, const Node* targets, std::size_t count, std::uint32_t* places,
                std::uint64_t* slotless) {
  HWY_DYNAMIC_DISPATCH(find_target_slots)(outbox, targets, count, places, slotless);
}

}  // namespace graphmill::detail
#endif
