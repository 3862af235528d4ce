// The general external sort, on STXXL.
#pragma once

#include <array>
#include <cstdint>

#include "io/context.hpp"

namespace graphmill {

// Records are N words, compared first word first. Every value is legal.
template <std::size_t N>
using Words = std::array<std::uint64_t, N>;

// N is 2, 3 or 4. One thread at a time. Movable.
template <std::size_t N>
class Sorter {
 public:
  // Takes `memory` bytes of the budget, or a small floor if that is more.
  Sorter(Context& context, std::size_t memory);
  void push(const Words<N>& record);
  // Ends the input. Then the records come in ascending order.
  void sort();
  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] bool empty() const;
  [[nodiscard]] const Words<N>& front() const;
  void pop();
};

}  // namespace graphmill
