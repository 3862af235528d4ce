// Arcs as sort keys, each as narrow as its view allows. They order by source, target, time and weight.
#pragma once

#include <cstdint>
#include <type_traits>

#include "external/sort/keys.hpp"
#include "external/sort/ordered_bits.hpp"
#include "graphmill/types.hpp"

namespace graphmill {

template <bool Weighted, bool Timed>
struct ArcLayout {
  static constexpr bool kWeighted = Weighted;
  static constexpr bool kTimed = Timed;
  static constexpr unsigned kWords = 1 + (Weighted ? 1 : 0) + (Timed ? 1 : 0);

  using Key = std::conditional_t<kWords == 1, std::uint64_t, std::conditional_t<kWords == 2, WideKey, Words<3>>>;

  static Key key(Node source, Node target, double weight, double time) {
    const std::uint64_t both = join_halves(source, target);
    if constexpr (kWords == 1) {
      return both;
    } else if constexpr (kWords == 2) {
      return {.low = ordered_bits(Weighted ? weight : time), .high = both};
    } else {
      return {both, ordered_bits(time), ordered_bits(weight)};
    }
  }

  // The source and the target together.
  static std::uint64_t ends(const Key& key) {
    if constexpr (kWords == 1) {
      return key;
    } else if constexpr (kWords == 2) {
      return key.high;
    } else {
      return key[0];
    }
  }

  static Node source(const Key& key) { return high_half(ends(key)); }
  static Node target(const Key& key) { return low_half(ends(key)); }

  static double weight(const Key& key) {
    if constexpr (!Weighted) {
      return 1;
    } else if constexpr (Timed) {
      return from_ordered_bits(key[2]);
    } else {
      return from_ordered_bits(key.low);
    }
  }

  static double time(const Key& key) {
    if constexpr (!Timed) {
      return 0;
    } else if constexpr (Weighted) {
      return from_ordered_bits(key[1]);
    } else {
      return from_ordered_bits(key.low);
    }
  }

  // Whether two arcs differ in nothing but weight.
  static bool repeats(const Key& a, const Key& b) { return ends(a) == ends(b) && time(a) == time(b); }
};

}  // namespace graphmill
