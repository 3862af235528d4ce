// The general external sort, on STXXL.
#pragma once

#include <cstdint>
#include <memory>

#include "io/context.hpp"
#include "sort/keys.hpp"

namespace graphmill {

// N is 2, 3 or 4. One thread at a time, which may be inside Context::parallel. Scratch is given back as records are
// read, and memory once they all have been. Movable.
template <std::size_t N>
class Sorter {
 public:
  // Takes `memory` bytes of the budget, or a small floor if that is more.
  Sorter(Context& context, std::size_t memory);
  Sorter(Sorter&& other) noexcept;
  Sorter& operator=(Sorter&& other) noexcept;
  ~Sorter();

  void push(const Words<N>& record);
  // Ends the input. Then the records come in ascending order.
  void sort();
  // The records pushed.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return rest_.empty(); }
  [[nodiscard]] const Words<N>& front() const { return rest_.front(); }
  void pop() {
    rest_ = rest_.subspan(1);
    if (rest_.empty()) refill();
  }

 private:
  class State;
  void refill();

  std::unique_ptr<State> state_;
  std::uint64_t size_ = 0;
  std::span<const Words<N>> rest_;
};

extern template class Sorter<2>;
extern template class Sorter<3>;
extern template class Sorter<4>;

}  // namespace graphmill
