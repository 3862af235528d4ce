// The external sort for hot paths: keys of one or two words, sorted with vector instructions by all threads,
// in gap-coded, checksummed runs that are merged by key range.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <span>

#include "io/context.hpp"

namespace graphmill {

// Ordered by `high`, then `low`. Build one with designators: {.low = b, .high = a}.
struct alignas(16) WideKey {
  std::uint64_t low;
  std::uint64_t high;

  friend bool operator==(const WideKey&, const WideKey&) = default;
  friend std::strong_ordering operator<=>(const WideKey& a, const WideKey& b) {
    return a.high != b.high ? a.high <=> b.high : a.low <=> b.low;
  }
};

// Key is std::uint64_t or WideKey. Equal keys are all kept. Scratch is given back as keys are read. Movable.
template <class Key>
class KeySorter {
 public:
  // Takes `memory` bytes of the budget in all, or a small floor if that is more. `writers` threads may push at once.
  KeySorter(Context& context, std::size_t memory, unsigned writers = 1);
  void push(Key key, unsigned writer = 0);
  void append(std::span<const Key> keys, unsigned writer = 0);

  // Ends the input; not from inside Context::parallel. From here on the sorter takes `memory` bytes, if that is given.
  void sort(std::size_t memory = 0);
  [[nodiscard]] std::uint64_t size() const;

  // Then either pull the keys in ascending order, in one thread...
  [[nodiscard]] bool empty() const;
  [[nodiscard]] const Key& front() const;
  void pop();

  // ...or have all threads take slices of them. Slices are numbered from 0 in ascending order, handed out in that
  // order, and not empty. A slice may end anywhere, also between equal keys. The callee may overwrite the keys.
  void for_each_slice(const std::function<void(unsigned worker, std::uint64_t slice, std::span<Key> keys)>& take);
};

}  // namespace graphmill
