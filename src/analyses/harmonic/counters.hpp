// Two ways to hold a set of nodes in a cache line, so that a union is a few vector instructions.
// Neither has room for a whole graph: the nodes are dealt into groups, and each pass counts one group.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "passes/scramble.hpp"

namespace graphmill {

// A bit for each node of the group.
class ExactCounter {
 public:
  using Set = std::array<std::uint64_t, 8>;
  static constexpr std::uint64_t kGroupNodes = 8 * sizeof(Set);

  explicit ExactCounter(std::uint64_t group) : group_(group) {}

  // Empty unless the node is in the group.
  [[nodiscard]] Set only(std::uint32_t ordinal) const {
    Set set{};
    if (ordinal / kGroupNodes == group_) set[ordinal % kGroupNodes / 64] = std::uint64_t{1} << (ordinal % 64);
    return set;
  }
  static Set unite(Set a, const Set& b) {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] |= b[i];
    return a;
  }
  static double size(const Set& set) {
    int size = 0;
    for (const std::uint64_t word : set) size += std::popcount(word);
    return size;
  }

 private:
  std::uint64_t group_;
};

// A HyperLogLog counter, with a seeded shuffle in place of the hash. The shuffled nodes are dealt to the registers in
// turn, so each register has a queue of known length. It remembers the first node of its queue that is in the set, as a
// logarithm in eight bits, inverted so that a union is a maximum.
//
// Drawing without replacement matters: the balls of a graph's large component all grow into one set, so one error is
// shared by nearly all nodes. For a share f of the nodes it is sqrt((1 - f) / registers), which falls as they grow.
class SketchCounter {
 public:
  using Set = std::array<std::uint8_t, 64>;
  static constexpr std::uint64_t kGroupRegisters = sizeof(Set);

  SketchCounter(std::uint64_t group, std::uint64_t groups, std::uint64_t nodes, std::uint64_t seed)
      : nodes_(nodes), seed_(seed), group_(group), registers_(groups * kGroupRegisters) {
    for (std::uint64_t i = 0; i < kGroupRegisters; ++i) {
      queues_[i] = (nodes + registers_ - 1 - (group * kGroupRegisters + i)) / registers_;
      group_nodes_ += queues_[i];
    }
    for (unsigned code = 0; code < kCodes; ++code)
      twice_passed_[kCodes - code] = first_place(code) + first_place(code + 1) + 1;
  }

  [[nodiscard]] Set only(std::uint32_t ordinal) const {
    const std::uint64_t lot = shuffled(ordinal, nodes_, seed_);
    Set set{};
    if (lot % registers_ / kGroupRegisters == group_) set[lot % kGroupRegisters] = kCodes - code_of(lot / registers_);
    return set;
  }
  static Set unite(Set a, const Set& b) {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] = std::max(a[i], b[i]);
    return a;
  }
  // Going down each queue to its first member is a sample of the group, and the members' share of it is the estimate.
  // Stopping at a member favours them, which leaving out one register's worth of members undoes.
  [[nodiscard]] double size(const Set& set) const {
    std::uint64_t members = 0;
    std::uint64_t twice_sampled = 0;
    for (std::size_t i = 0; i < set.size(); ++i) {
      members += set[i] != 0 ? 1 : 0;
      twice_sampled += std::min(twice_passed_[set[i]], 2 * queues_[i]);
    }
    if (twice_sampled == 2 * group_nodes_) return static_cast<double>(members);
    const double left_out = static_cast<double>(members) / kGroupRegisters;
    const double share =
        (static_cast<double>(members) - left_out) / (static_cast<double>(twice_sampled) / 2 - left_out);
    return std::max(static_cast<double>(members), share * static_cast<double>(group_nodes_));
  }

 private:
  // A place in a queue is coded like a float with three bits of mantissa.
  static constexpr unsigned kStepsAnOctave = 8;
  static constexpr unsigned kCodes = 255;

  static unsigned code_of(std::uint64_t place) {
    const auto shift = static_cast<unsigned>(std::bit_width(place / kStepsAnOctave / 2));
    return shift * kStepsAnOctave + static_cast<unsigned>(place >> shift);
  }
  static std::uint64_t first_place(unsigned code) {
    if (code < kStepsAnOctave) return code;
    return std::uint64_t{kStepsAnOctave + code % kStepsAnOctave} << (code / kStepsAnOctave - 1);
  }

  std::uint64_t nodes_;
  std::uint64_t seed_;
  std::uint64_t group_;
  std::uint64_t registers_;
  std::array<std::uint64_t, kGroupRegisters> queues_{};  // their lengths
  std::uint64_t group_nodes_ = 0;
  // By a register's value: twice the mean count of nodes up to its member. An empty register passes them all.
  std::array<std::uint64_t, kCodes + 1> twice_passed_{~std::uint64_t{0}};
};

}  // namespace graphmill
