// The weight of one vertex's arcs to each group: summed in a hash table, and by a sort where a hub overflows that.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>

#include "analyses/leiden/places.hpp"
#include "sort/sorter.hpp"

namespace graphmill::communities {

// For one thread.
class Ties {
 public:
  // Memory past this for each group that there is would never be used.
  static constexpr std::size_t kAmpleBytesAGroup = 256;

  Ties(Context& context, std::size_t memory)
      : context_(&context),
        sort_bytes_(memory / 2),
        slots_(context.budget(), std::bit_floor(std::clamp(memory / 2 / kBytesASlot, kFewestSlots, kMostSlots))),
        ties_(context.budget(), slots_.size() / kSlotsATie) {
    shrink();
  }

  void add(const Place& place, Weight weight) {
    const std::uint32_t slot = find(place.group);
    if (slots_[slot] != 0) {
      ties_[slots_[slot] - 1].weight += weight;
      return;
    }
    ties_[size_] = {place, weight, slot};
    slots_[slot] = ++size_;
    if (size_ * kSlotsATie > mask_) [[unlikely]] {
      grow();
    }
  }

  // Calls take(place, weight) once for each group, in an order that depends on the memory, and forgets them all.
  template <class Take>
  void drain(const Take& take) {
    if (overflow_) {
      spill();
      for (overflow_->sort(); !overflow_->empty();) {
        const Words<3> first = overflow_->front();
        Weight weight = 0;
        for (; !overflow_->empty() && overflow_->front()[0] == first[0]; overflow_->pop()) {
          weight += overflow_->front()[2];
        }
        take(Place{high_half(first[0]), low_half(first[0]), first[1]}, weight);
      }
      overflow_.reset();
    }
    empty_table(take);
    shrink();
  }

 private:
  struct Tie {
    Place place;
    Weight weight;
    std::uint32_t slot;
  };

  static constexpr std::size_t kSlotsATie = 4;
  static constexpr std::size_t kBytesASlot = sizeof(std::uint32_t) + sizeof(Tie) / kSlotsATie;
  static constexpr std::size_t kFewestSlots = 256;
  static constexpr std::size_t kMostSlots = std::size_t{1} << 24;
  // Each vertex begins with so few that they stay in the CPU's first cache.
  static constexpr std::size_t kFirstSlots = 2048;

  [[nodiscard]] std::uint32_t find(Node group) const {
    constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
    std::uint32_t slot = high_half(group * kGolden) & mask_;
    while (slots_[slot] != 0 && ties_[slots_[slot] - 1].place.group != group) slot = (slot + 1) & mask_;
    return slot;
  }

  void shrink() { mask_ = static_cast<std::uint32_t>(std::min(slots_.size(), kFirstSlots) - 1); }

  void grow() {
    if (mask_ + 1 == slots_.size()) return spill();
    std::fill_n(slots_.data(), mask_ + 1, 0);
    mask_ = 2 * mask_ + 1;
    for (std::uint32_t i = 0; i < size_; ++i) slots_[ties_[i].slot = find(ties_[i].place.group)] = i + 1;
  }

  void spill() {
    if (!overflow_) overflow_.emplace(*context_, sort_bytes_);
    empty_table([&](const Place& place, Weight weight) {
      overflow_->push({join_halves(place.group, place.bound), place.total, weight});
    });
  }

  template <class Take>
  void empty_table(const Take& take) {
    for (const Tie& tie : ties_.span().first(std::exchange(size_, 0))) {
      slots_[tie.slot] = 0;
      take(tie.place, tie.weight);
    }
  }

  Context* context_;
  std::size_t sort_bytes_;
  Buffer<std::uint32_t> slots_;  // 0, or one more than a position in ties_
  Buffer<Tie> ties_;
  std::uint32_t size_ = 0;
  std::uint32_t mask_ = 0;
  std::optional<Sorter<Words<3>>> overflow_;
};

}  // namespace graphmill::communities
