// The general external sort, on STXXL.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "io/context.hpp"
#include "sort/key_group.hpp"

namespace graphmill {

// Key is std::uint64_t, WideKey, or Words of 2 to 4. Equal keys are all kept. Scratch is given back as keys are read,
// and memory once they all have been. Movable. KeySorter has the same members, and may stand in for it.
template <class Key>
class Sorter {
 public:
  // Takes `memory` bytes of the budget in all, or a small floor if that is more. `writers` threads may push at once.
  Sorter(Context& context, std::size_t memory, unsigned writers = 1);
  Sorter(Sorter&& other) noexcept;
  Sorter& operator=(Sorter&& other) noexcept;
  ~Sorter();

  void push(const Key& key, unsigned writer = 0) {
    Inlet& inlet = inlets_[writer];
    inlet.keys[inlet.size++] = key;
    if (inlet.size == kGroupKeys) [[unlikely]]
      append({inlet.keys.data(), std::exchange(inlet.size, 0)}, writer);
  }
  void append(std::span<const Key> keys, unsigned writer = 0);

  // Ends the input. From here on the sorter takes at most `memory` bytes, if given; less than before costs a pass.
  void sort(std::size_t memory = 0);
  // The keys pushed. Not while other threads push.
  [[nodiscard]] std::uint64_t size() const;

  // Then either pull the keys in ascending order, in one thread...
  [[nodiscard]] bool empty() const { return rest_.empty(); }
  [[nodiscard]] const Key& front() const { return rest_.front(); }
  void pop() {
    rest_ = rest_.subspan(1);
    if (rest_.empty()) refill();
  }

  // ...or have all threads take slices of them. Slices are numbered from 0 in ascending order, handed out in that
  // order, and not empty. A slice may end anywhere, also between equal keys. The callee may overwrite the keys.
  void for_each_slice(const SliceTaker<Key>& take);

 private:
  // A writer's keys gather here, so that it seldom needs the lock.
  struct alignas(64) Inlet {
    KeyGroup<Key> keys;
    std::size_t size = 0;
    std::uint64_t appended = 0;
  };
  class State;

  void refill();
  std::size_t pull(std::span<Key> slice);

  std::unique_ptr<State> state_;
  std::vector<Inlet> inlets_;
  std::span<const Key> rest_;
};

extern template class Sorter<std::uint64_t>;
extern template class Sorter<WideKey>;
extern template class Sorter<Words<2>>;
extern template class Sorter<Words<3>>;
extern template class Sorter<Words<4>>;

}  // namespace graphmill
