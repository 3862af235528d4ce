// A hash table that numbers ids from 0 in the order that they first come, and keeps the sketch of each.
// It has a fixed ceiling: when it is full, its user drains it and starts again.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <type_traits>

#include "external/records.hpp"
#include "external/sort/keys.hpp"
#include "import/numbering.hpp"

namespace graphmill {

// Id is std::uint64_t or std::string_view. The low half of its hash chooses a slot in the table.
template <class Id>
class Dictionary {
 public:
  Dictionary(Budget& budget, std::size_t memory) {
    memory = std::min(memory, kMostMemory) / (kNamed ? 2 : 1);
    slots_ = Buffer<Slot>(budget, std::max(memory / sizeof(Slot), kFewestSlots));
    if (kNamed) names_ = Buffer<std::byte>(budget, std::max(memory, sizeof(NameSize) + kMaxNameBytes));
    use_slots(kFirstSlots);
  }

  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] bool has_space_for([[maybe_unused]] Id id) const {
    if constexpr (kNamed) {
      if (names_.size() - names_end_ < sizeof(NameSize) + id.size()) return false;
    }
    return size_ < most_ids_;
  }
  [[gnu::always_inline]] void prefetch(std::uint64_t hash) const { __builtin_prefetch(&slots_[home(hash)], 1); }

  // Returns the id's number. There must be space for it.
  std::uint32_t add(Id id, std::uint64_t hash, Mark mark) {
    std::size_t at = home(hash);
    while (slots_[at].number_after != 0 && !holds(slots_[at], id, hash)) at = at + 1 == slots_in_use_ ? 0 : at + 1;
    Slot& slot = slots_[at];
    if (slot.number_after == 0) slot = {.word = store(id, hash), .number_after = ++size_, .sketch = 0};
    slot.sketch |= bit_of(mark);
    return slot.number_after - 1;
  }

  // Calls take(id, number, sketch) for each id, in no order, and forgets them all.
  template <class Take>
  void drain(const Take& take) {
    if (size_ == 0) return;
    for (Slot& slot : slots_.span().first(slots_in_use_)) {
      if (slot.number_after != 0) take(id_in(slot), std::exchange(slot.number_after, 0) - 1, slot.sketch);
    }
    // The table spreads only as far as it has had to, so as to stay in the cache.
    if (size_ == most_ids_) use_slots(2 * slots_in_use_);
    size_ = 0;
    names_end_ = 0;
  }

 private:
  using NameSize = std::uint32_t;
  struct Slot {
    std::uint64_t word;          // an integer id; or half of a name's hash, and the name's offset
    std::uint32_t number_after;  // 0 in an empty slot
    Sketch sketch;
  };

  static constexpr bool kNamed = std::is_same_v<Id, std::string_view>;
  static constexpr std::size_t kMostMemory = 1024 * kMiB;  // so that offsets fit 32 bits, and numbers 26
  static constexpr std::size_t kFewestSlots = 64;
  static constexpr std::size_t kFirstSlots = 4096;

  void use_slots(std::size_t count) {
    slots_in_use_ = std::min(count, slots_.size());
    // Longer probes are worth their time only once the table cannot spread further.
    most_ids_ = static_cast<std::uint32_t>(slots_in_use_ / 4 * (slots_in_use_ == slots_.size() ? 3 : 2));
  }

  [[nodiscard]] std::size_t home(std::uint64_t hash) const {
    return std::uint64_t{low_half(hash)} * slots_in_use_ >> 32;
  }

  [[nodiscard]] bool holds(const Slot& slot, Id id, std::uint64_t hash) const {
    return (!kNamed || high_half(slot.word) == high_half(hash)) && id_in(slot) == id;
  }

  [[nodiscard]] Id id_in(const Slot& slot) const {
    if constexpr (kNamed) {
      const std::byte* const record = &names_[low_half(slot.word)];
      return text_of({record + sizeof(NameSize), load_from<NameSize>(record)});
    } else {
      return slot.word;
    }
  }

  std::uint64_t store(Id id, [[maybe_unused]] std::uint64_t hash) {
    if constexpr (kNamed) {
      const auto size = static_cast<NameSize>(id.size());
      std::memcpy(&names_[names_end_], &size, sizeof size);
      std::ranges::copy(bytes_of(id), &names_[names_end_] + sizeof size);
      return join_halves(high_half(hash), std::exchange(names_end_, names_end_ + sizeof size + size));
    } else {
      return id;
    }
  }

  Buffer<Slot> slots_;
  Buffer<std::byte> names_;  // each after its size
  std::size_t slots_in_use_ = 0;
  std::uint32_t most_ids_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t names_end_ = 0;
};

}  // namespace graphmill
