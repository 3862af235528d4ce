// Two ways to hold a set of nodes in a cache line, so that a union is a few vector instructions.
// Neither has space for a whole graph: the nodes are dealt into groups, and each pass counts one group.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace graphmill {

// A bit for each node of the group.
class ExactCounter {
 public:
  using Set = std::array<std::uint64_t, 8>;
  static constexpr std::uint64_t kGroupNodes = 8 * sizeof(Set);

  explicit ExactCounter(std::uint64_t group) : group_(group) {}

  // Empty unless the node is in the group.
  [[nodiscard]] Set only(std::uint64_t ordinal) const {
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

// A HyperLogLog counter. A node's hash gives its register and its priority there, from 0 to 1. A register remembers the
// least priority in the set, as a logarithm in eight bits, inverted so that a union is a maximum.
//
// Nothing here depends on the other nodes or on their number, so an estimate moves only when its set does.
class SketchCounter {
 public:
  using Set = std::array<std::uint8_t, 64>;
  static constexpr std::uint64_t kGroupRegisters = sizeof(Set);

  SketchCounter(std::uint64_t group, std::uint64_t groups) : group_(group), registers_(groups * kGroupRegisters) {
    for (unsigned code = 0; code < kCodes; ++code)
      priorities_[kCodes - code] = (least_of_code(code) + least_of_code(code + 1)) / 2;
  }

  [[nodiscard]] Set only(std::uint64_t hash) const {
    const std::uint64_t chosen = (hash >> kPriorityBits) % registers_;
    Set set{};
    if (chosen / kGroupRegisters == group_) set[chosen % kGroupRegisters] = kCodes - code_of(hash % kWholePriority);
    return set;
  }
  static Set unite(Set a, const Set& b) {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] = std::max(a[i], b[i]);
    return a;
  }
  // Each register shows the set up to its least priority, and the members so found give the density. Stopping at a
  // member favours them, which leaving out one register's worth of members undoes.
  [[nodiscard]] double size(const Set& set) const {
    std::uint64_t members = 0;
    std::uint64_t shown = 0;
    for (const std::uint8_t value : set) {
      members += value != 0 ? 1 : 0;
      shown += priorities_[value];
    }
    const double estimate =
        static_cast<double>(members * (kGroupRegisters - 1) * kWholePriority) / static_cast<double>(shown + 1);
    return std::max(static_cast<double>(members), estimate);
  }

 private:
  // A priority is a fraction of kWholePriority, coded like a float with three bits of mantissa.
  static constexpr unsigned kPriorityBits = 32;
  static constexpr std::uint64_t kWholePriority = std::uint64_t{1} << kPriorityBits;
  static constexpr unsigned kStepsAnOctave = 8;
  static constexpr unsigned kCodes = 255;

  static unsigned code_of(std::uint64_t priority) {
    const auto shift = static_cast<unsigned>(std::bit_width(priority / kStepsAnOctave / 2));
    return shift * kStepsAnOctave + static_cast<unsigned>(priority >> shift);
  }
  static std::uint64_t least_of_code(unsigned code) {
    if (code < kStepsAnOctave) return code;
    return std::uint64_t{kStepsAnOctave + code % kStepsAnOctave} << (code / kStepsAnOctave - 1);
  }

  std::uint64_t group_;
  std::uint64_t registers_;
  // The mean priority for each value of a register. An empty one has shown all.
  std::array<std::uint64_t, kCodes + 1> priorities_{kWholePriority};
};

}  // namespace graphmill
