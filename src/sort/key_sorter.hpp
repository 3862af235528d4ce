// The external sort for hot paths: keys of one or two words, sorted with vector instructions by all threads,
// in bit-packed, checksummed runs that are merged by key range.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "io/context.hpp"
#include "sort/keys.hpp"

namespace graphmill {

// Key is std::uint64_t or WideKey. Equal keys are all kept. Scratch is given back as keys are read, and memory once
// they all have been. Keys pack best when their parts are aligned to 32 bits. Movable.
template <class Key>
class KeySorter {
 public:
  // Takes `memory` bytes of the budget in all, or a small floor if that is more. `writers` threads may push at once.
  KeySorter(Context& context, std::size_t memory, unsigned writers = 1);
  KeySorter(KeySorter&& other) noexcept;
  KeySorter& operator=(KeySorter&& other) noexcept;
  ~KeySorter();

  void push(Key key, unsigned writer = 0) {
    Inlet& inlet = inlets_[writer];
    if (inlet.next == inlet.end) [[unlikely]]
      make_room(writer);
    *inlet.next++ = key;
  }
  void append(std::span<const Key> keys, unsigned writer = 0);

  // Ends the input; not from inside Context::parallel. From here on the sorter takes at most `memory` bytes, if given.
  void sort(std::size_t memory = 0);
  // The keys pushed. Not while other threads push.
  [[nodiscard]] std::uint64_t size() const;

  // Then either pull the keys in ascending order, in one thread...
  [[nodiscard]] bool empty() const { return front_ == slice_end_; }
  [[nodiscard]] const Key& front() const { return *front_; }
  void pop() {
    if (++front_ == slice_end_) [[unlikely]]
      next_slice();
  }

  // ...or have all threads take slices of them. Slices are numbered from 0 in ascending order, handed out in that
  // order, and not empty. A slice may end anywhere, also between equal keys. The callee may overwrite the keys.
  void for_each_slice(const std::function<void(unsigned worker, std::uint64_t slice, std::span<Key> keys)>& take);

 private:
  // Where a writer's next key goes, on a cache line of its own.
  struct alignas(64) Inlet {
    Key* next = nullptr;
    Key* end = nullptr;
    std::uint64_t granted = 0;  // the keys pushed, and the room for more
  };
  class State;

  void make_room(unsigned writer);
  void next_slice();

  std::unique_ptr<State> state_;
  std::vector<Inlet> inlets_;
  const Key* front_ = nullptr;
  const Key* slice_end_ = nullptr;
};

extern template class KeySorter<std::uint64_t>;
extern template class KeySorter<WideKey>;

}  // namespace graphmill
