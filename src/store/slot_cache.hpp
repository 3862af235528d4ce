// A direct-mapped cache of numbered items. When it has a slot for each item, nothing is ever loaded twice.
#pragma once

#include <algorithm>
#include <cstdint>

#include "io/memory.hpp"

namespace graphmill {

class SlotCache {
 public:
  // As many slots as fit in `memory`, but at least one and at most `items`. A slot is aligned to 8 bytes.
  SlotCache(Budget& budget, std::size_t memory, std::size_t slot_bytes, std::uint64_t items)
      : slot_bytes_((slot_bytes + sizeof(Tag) - 1) / sizeof(Tag) * sizeof(Tag)),
        slots_(std::max<std::uint64_t>(1, std::min<std::uint64_t>(items, memory / (slot_bytes_ + sizeof(Tag))))),
        tags_(budget, slots_),
        memory_(budget, slots_ * slot_bytes_) {}

  // The item's slot, after load(slot) if it did not hold the item. It lasts until the next call.
  template <class Load>
  std::byte* get(std::uint64_t item, const Load& load) {
    const std::size_t slot = item < slots_ ? item : item % slots_;
    std::byte* const bytes = memory_.data() + slot * slot_bytes_;
    if (tags_[slot] != item + 1) [[unlikely]] {
      tags_[slot] = 0;
      load(bytes);
      tags_[slot] = item + 1;
    }
    return bytes;
  }

 private:
  using Tag = std::uint64_t;  // the item's number plus 1; 0 in an empty slot

  std::size_t slot_bytes_;
  std::size_t slots_;
  Buffer<Tag> tags_;
  Buffer<std::byte> memory_;
};

}  // namespace graphmill
