// The external sort for hot paths: keys of one or two words, sorted with vector instructions by all threads,
// in bit-packed, checksummed runs that are merged by key range.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "io/context.hpp"
#include "sort/keys.hpp"

namespace graphmill {

class CheckpointReader;
class CheckpointWriter;

// Key is std::uint64_t or WideKey, and packs best when its parts are aligned to 32 bits. The members promise what
// Sorter's do, but sort() cannot be called from inside Context::parallel, and sorting in less memory costs no pass.
template <class Key>
class KeySorter {
 public:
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

  // For ScratchCheckpoints, between the last push and sort(). First spill() puts every key in scratch. load() is for
  // an empty sorter of as many writers.
  void spill();
  void save(CheckpointWriter& out);
  void load(CheckpointReader& in);

  void sort(std::size_t memory = 0);
  [[nodiscard]] std::uint64_t size() const;

  [[nodiscard]] bool empty() const { return front_ == slice_end_; }
  [[nodiscard]] const Key& front() const { return *front_; }
  void pop() {
    if (++front_ == slice_end_) [[unlikely]]
      next_slice();
  }

  void for_each_slice(const SliceTaker<Key>& take);

 private:
  // Where a writer's next key goes, on a cache line of its own.
  struct alignas(64) Inlet {
    Key* next = nullptr;
    Key* end = nullptr;
    std::uint64_t granted = 0;  // the keys pushed, and the room for more
  };
  class State;

  void make_room(unsigned writer);
  void return_rooms();
  void next_slice();

  std::unique_ptr<State> state_;
  std::vector<Inlet> inlets_;
  const Key* front_ = nullptr;
  const Key* slice_end_ = nullptr;
};

extern template class KeySorter<std::uint64_t>;
extern template class KeySorter<WideKey>;

}  // namespace graphmill
