// The random choices of generated graphs, as pure functions of a key and a position. R-MAT (Chakrabarti, Zhan and
// Faloutsos, 2004) picks a quadrant of the adjacency matrix at each level; here an alias table picks six levels at
// once.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace graphmill {

// MurmurHash3's finaliser: a bijection that keeps 0 and spreads every other word.
constexpr std::uint64_t avalanche(std::uint64_t word) {
  word = (word ^ (word >> 33)) * 0xff51afd7ed558ccd;
  word = (word ^ (word >> 33)) * 0xc4ceb9fe1a85ec53;
  return word ^ (word >> 33);
}

// The random word at a position in a seed's sequence.
constexpr std::uint64_t random_word(std::uint64_t key, std::uint64_t position) {
  constexpr std::uint64_t kOddStride = 0xd1342543de82ef95;
  return avalanche(key + position * kOddStride);
}

struct DrawnEdge {
  std::uint64_t source = 0;
  std::uint64_t target = 0;
};

class QuadrantTable {
 public:
  static constexpr unsigned kLevels = 6;

  // Walker's method: each column keeps part of its own outcome's chance, and is topped up from a likelier outcome.
  QuadrantTable() : columns_(kOutcomes) {
    std::vector<std::uint64_t> mass(kOutcomes);
    std::vector<std::uint16_t> light;
    std::vector<std::uint16_t> heavy;
    for (std::uint16_t outcome = 0; outcome < kOutcomes; ++outcome) {
      mass[outcome] = chance_of(outcome) * kOutcomes;
      columns_[outcome] = {.keep_below = 0, .alias = outcome};
      (mass[outcome] < kCertain ? light : heavy).push_back(outcome);
    }
    while (!light.empty() && !heavy.empty()) {
      const std::uint16_t filled = light.back();
      const std::uint16_t donor = heavy.back();
      light.pop_back();
      columns_[filled] = {static_cast<std::uint32_t>((mass[filled] << kCoinBits) / kCertain), donor};
      mass[donor] -= kCertain - mass[filled];
      if (mass[donor] >= kCertain) continue;
      heavy.pop_back();
      light.push_back(donor);
    }
  }

  // Adds kLevels bits to each end of the edge.
  void descend(DrawnEdge& edge, std::uint32_t random) const {
    const std::uint32_t own = random % kOutcomes;
    const Column column = columns_[own];
    // By a mask, since a branch here would be mispredicted half the time.
    const std::uint32_t keep = -static_cast<std::uint32_t>(random / kOutcomes < column.keep_below);
    const std::uint32_t outcome = (own & keep) | (column.alias & ~keep);
    edge.source = edge.source << kLevels | outcome >> kLevels;
    edge.target = edge.target << kLevels | outcome % (1U << kLevels);
  }

 private:
  static constexpr std::uint16_t kOutcomes = 1U << (2 * kLevels);
  static constexpr unsigned kCoinBits = 32 - 2 * kLevels;
  static constexpr std::uint64_t kCertain = 1'000'000'000'000;  // 100 to the power kLevels

  struct Column {
    std::uint32_t keep_below = 0;
    std::uint32_t alias = 0;
  };

  static std::uint64_t chance_of(unsigned outcome) {
    constexpr std::array<std::uint64_t, 4> kGraph500Percent{57, 19, 19, 5};
    std::uint64_t chance = 1;
    for (unsigned level = 0; level < kLevels; ++level) {
      chance *= kGraph500Percent.at(2 * (outcome >> (kLevels + level) & 1) + (outcome >> level & 1));
    }
    return chance;
  }

  std::vector<Column> columns_;
};

}  // namespace graphmill
