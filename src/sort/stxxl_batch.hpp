// One external sort by STXXL, of as many records as it can merge in one pass within its memory.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "io/context.hpp"
#include "sort/key_group.hpp"

namespace graphmill {

template <std::size_t N>
class StxxlBatch {
 public:
  StxxlBatch(Context& context, std::size_t memory);
  StxxlBatch(const StxxlBatch&) = delete;
  StxxlBatch& operator=(const StxxlBatch&) = delete;
  ~StxxlBatch();

  [[nodiscard]] bool full() const { return room_ == 0; }
  void push(const Words<N>& record);
  void sort();
  // The next records in ascending order, in `room`. Empty at the end.
  std::span<const Words<N>> next(KeyGroup<Words<N>>& room);

 private:
  struct State;
  std::unique_ptr<State> state_;
  std::uint64_t room_;
};

}  // namespace graphmill
