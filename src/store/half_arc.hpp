// What an arc carries while it is shuffled to the node at one of its ends: the other end, and only those reals that the
// graph has. It has no padding.
#pragma once

#include <array>
#include <bit>
#include <cstring>

#include "store/adjacency.hpp"

namespace graphmill {

template <bool kHasWeight, bool kHasTime>
class HalfArc {
 public:
  HalfArc() = default;
  // Arcs has weight(i) and time(i).
  template <class Arcs>
  HalfArc(Node end, [[maybe_unused]] const Arcs& arcs, [[maybe_unused]] std::size_t i) {
    if constexpr (kHasWeight) put(kWeightAt, arcs.weight(i));
    if constexpr (kHasTime) put(kTimeAt, arcs.time(i));
    set_end(end);
  }

  [[nodiscard]] Node end() const { return words_[kEndAt]; }
  void set_end(Node end) { words_[kEndAt] = end; }
  [[nodiscard]] double weight() const { return kHasWeight ? get(kWeightAt) : 1; }
  [[nodiscard]] double time() const { return kHasTime ? get(kTimeAt) : 0; }

 private:
  // The reals come first, so that a copy reads them as they were written. A read across two recent writes would stall.
  static constexpr std::size_t kWeightAt = 0;
  static constexpr std::size_t kTimeAt = kHasWeight ? 2 : 0;
  static constexpr std::size_t kEndAt = kTimeAt + (kHasTime ? 2 : 0);

  void put(std::size_t at, double real) { std::memcpy(&words_[at], &real, sizeof real); }
  [[nodiscard]] double get(std::size_t at) const {
    return std::bit_cast<double>(std::array{words_[at], words_[at + 1]});
  }

  std::array<std::uint32_t, kEndAt + 1> words_;
};

// Returns work(HalfArc()), of the type that has these columns.
template <class Work>
auto with_half_arc(Wanted columns, const Work& work) {
  if (columns.weights) return columns.times ? work(HalfArc<true, true>()) : work(HalfArc<true, false>());
  return columns.times ? work(HalfArc<false, true>()) : work(HalfArc<false, false>());
}

}  // namespace graphmill
