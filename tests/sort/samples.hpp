// Inputs that are hard on a sort, each in a different way.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <random>
#include <type_traits>
#include <vector>

#include "sort/keys.hpp"

namespace graphmill::test {

enum class Spread { random, arcs, ascending, descending, equal, few_values, extremes };
inline const std::vector<Spread> kSpreads = {Spread::random, Spread::arcs,       Spread::ascending, Spread::descending,
                                             Spread::equal,  Spread::few_values, Spread::extremes};

inline std::uint64_t sample_word(Spread spread, std::uint64_t index, std::mt19937_64& random) {
  switch (spread) {
    case Spread::random:
      return random();
    case Spread::arcs:
      return random() & 0x000fffff000fffff;
    case Spread::ascending:
      return index * 3;
    case Spread::descending:
      return ~index;
    case Spread::equal:
      return 7;
    case Spread::few_values:
      return random() % 3 << 40;
    case Spread::extremes:
      break;
  }
  return random() % 2 == 0 ? 0 : ~std::uint64_t{0};
}

template <class Key>
std::vector<Key> sample_keys(Spread spread, std::size_t count) {
  std::mt19937_64 random(count);
  std::vector<Key> keys(count);
  for (std::size_t i = 0; i < count; ++i) {
    Words<sizeof(Key) / 8> words;
    for (std::uint64_t& word : words) word = sample_word(spread, i, random);
    keys[i] = std::bit_cast<Key>(words);
  }
  return keys;
}

template <class Key>
std::vector<Key> sorted(std::vector<Key> keys) {
  std::sort(keys.begin(), keys.end());
  return keys;
}

template <class AnySorter>
auto pull_all(AnySorter& sorter) {
  std::vector<std::decay_t<decltype(sorter.front())>> keys;
  for (; !sorter.empty(); sorter.pop()) keys.push_back(sorter.front());
  return keys;
}

}  // namespace graphmill::test
