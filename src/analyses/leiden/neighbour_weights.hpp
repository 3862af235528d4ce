// The weight of one vertex's arcs to each group: summed in a hash table, and by a sort where a hub overflows that.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>

#include "analyses/leiden/assignments.hpp"
#include "io/context.hpp"

namespace graphmill::communities {

// For one thread.
class NeighbourWeights {
 public:
  // Memory past this for each group that there is would never be used.
  static constexpr std::size_t kAmpleBytesAGroup = 256;

  NeighbourWeights(Context& context, std::size_t memory)
      : context_(&context),
        sort_bytes_(memory / 2),
        slots_(context.budget(), std::bit_floor(std::clamp(memory / 2 / kBytesASlot, kFewestSlots, kMostSlots))),
        entries_(context.budget(), slots_.size() / kSlotsAnEntry) {
    shrink();
  }

  void add(const Assignment& assignment, Weight weight) {
    const std::uint32_t slot = find(assignment.group);
    if (slots_[slot] != 0) {
      entries_[slots_[slot] - 1].weight += weight;
      return;
    }
    entries_[size_] = {assignment, weight, slot};
    slots_[slot] = ++size_;
    if (size_ * kSlotsAnEntry > mask_) [[unlikely]] {
      grow();
    }
  }

  // Calls take(assignment, weight) once for each group, in an order that depends on the memory, and forgets them all.
  template <class Take>
  void drain(const Take& take) {
    if (overflow_) {
      spill();
      for (overflow_->sort(); !overflow_->empty();) {
        Spilled sum = overflow_->take();
        while (!overflow_->empty() && overflow_->front().assignment.group == sum.assignment.group)
          sum.weight += overflow_->take().weight;
        take(sum.assignment, sum.weight);
      }
      overflow_.reset();
    }
    empty_table(take);
    shrink();
  }

 private:
  struct Spilled {
    Assignment assignment;
    Weight weight;
  };
  struct Entry {
    Assignment assignment;
    Weight weight;
    std::uint32_t slot;
  };

  static constexpr std::size_t kSlotsAnEntry = 4;
  static constexpr std::size_t kBytesASlot = sizeof(std::uint32_t) + sizeof(Entry) / kSlotsAnEntry;
  static constexpr std::size_t kFewestSlots = 256;
  static constexpr std::size_t kMostSlots = std::size_t{1} << 24;
  // Each vertex begins with so few that they stay in the CPU's first cache.
  static constexpr std::size_t kFirstSlots = 2048;

  [[nodiscard]] std::uint32_t find(Node group) const {
    constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
    std::uint32_t slot = static_cast<std::uint32_t>(group * kGolden >> 32) & mask_;
    while (slots_[slot] != 0 && entries_[slots_[slot] - 1].assignment.group != group) slot = (slot + 1) & mask_;
    return slot;
  }

  void shrink() { mask_ = static_cast<std::uint32_t>(std::min(slots_.size(), kFirstSlots) - 1); }

  void grow() {
    if (mask_ + 1 == slots_.size()) return spill();
    std::fill_n(slots_.data(), mask_ + 1, 0);
    mask_ = 2 * mask_ + 1;
    for (std::uint32_t i = 0; i < size_; ++i) slots_[entries_[i].slot = find(entries_[i].assignment.group)] = i + 1;
  }

  void spill() {
    if (!overflow_) overflow_.emplace(*context_, sort_bytes_);
    empty_table([&](const Assignment& assignment, Weight weight) { overflow_->push({assignment, weight}); });
  }

  template <class Take>
  void empty_table(const Take& take) {
    for (const Entry& entry : entries_.span().first(std::exchange(size_, 0))) {
      slots_[entry.slot] = 0;
      take(entry.assignment, entry.weight);
    }
  }

  Context* context_;
  std::size_t sort_bytes_;
  Buffer<std::uint32_t> slots_;  // 0, or one more than a position in entries_
  Buffer<Entry> entries_;
  std::uint32_t size_ = 0;
  std::uint32_t mask_ = 0;
  std::optional<Sorter<Spilled>> overflow_;
};

}  // namespace graphmill::communities
