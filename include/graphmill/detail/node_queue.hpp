// Not for users: the active nodes of a search that takes one at a time.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "graphmill/types.hpp"

namespace graphmill::detail {

// A node that waits for its turn. It compares as one integer, which takes no branch: by priority, and among equals so
// that neighbours in the file go together.
class Queued {
 public:
  Queued() = default;
  Queued(double priority, Node node) : node_(node), key_(std::bit_cast<std::uint64_t>(priority)) {
    key_ ^= key_ >= kSign ? ~std::uint64_t{0} : kSign;
  }

  [[nodiscard]] Node node() const { return static_cast<Node>(node_); }
  [[nodiscard]] double priority() const { return std::bit_cast<double>(key_ >= kSign ? key_ ^ kSign : ~key_); }
  [[nodiscard]] bool is_later_than(const Queued& other) const { return key_ > other.key_; }
  friend bool operator<(const Queued& a, const Queued& b) { return a.whole() < b.whole(); }

 private:
  __extension__ using Whole = unsigned __int128;
  static constexpr std::uint64_t kSign = std::uint64_t{1} << 63;

  [[nodiscard]] Whole whole() const { return Whole{key_} << 64 | node_; }

  std::uint64_t node_;
  std::uint64_t key_;
};

// Gives the least priority first. Nodes that come in order, as all do in a breadth-first search, wait in a FIFO, and
// the others in a binary heap. An entry is stale if its node is no longer active.
class NodeQueue {
 public:
  // The FIFO gets up to a third of the memory.
  explicit NodeQueue(std::span<Queued> memory)
      : fifo_(memory.first(std::bit_floor(memory.size() / 3))), heap_(memory.subspan(fifo_.size())) {}

  [[nodiscard]] std::size_t size() const { return heap_size_ + fifo_end_ - fifo_first_; }
  // Whether some nodes are active in their pages alone, where a later round finds them.
  [[nodiscard]] bool overflowed() const { return overflowed_; }
  [[nodiscard]] const Queued& top() const { return fifo_leads() ? in_fifo(fifo_first_) : heap_[0]; }
  // The node that has so many before it in the FIFO, or kNoNode.
  [[nodiscard]] Node in_line(std::size_t before) const {
    return before < fifo_end_ - fifo_first_ ? in_fifo(fifo_first_ + before).node() : kNoNode;
  }

  void push(const Queued entry) {
    const std::size_t in_order = fifo_end_ - fifo_first_;
    if (in_order == fifo_.size() || (in_order != 0 && in_fifo(fifo_end_ - 1).is_later_than(entry)))
      return push_unordered(entry);
    in_fifo(fifo_end_++) = entry;
  }
  // For a node that would hold up the FIFO.
  void push_unordered(const Queued entry) {
    if (heap_size_ < heap_.size()) return sift_up(heap_size_++, entry);
    overflowed_ = true;
  }

  Queued pop() {
    if (fifo_leads()) return in_fifo(fifo_first_++);
    Queued* const heap = heap_.data();
    const Queued least = heap[0];
    const std::size_t size = --heap_size_;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size; child = 2 * hole + 1) {
      child += static_cast<std::size_t>(heap[child + 1] < heap[child]);
      heap[hole] = heap[child];
      hole = child;
    }
    sift_up(hole, heap[size]);
    return least;
  }

 private:
  [[nodiscard]] Queued& in_fifo(std::size_t number) const { return fifo_[number & (fifo_.size() - 1)]; }
  [[nodiscard]] bool fifo_leads() const {
    return fifo_first_ != fifo_end_ && (heap_size_ == 0 || !in_fifo(fifo_first_).is_later_than(heap_[0]));
  }
  void sift_up(std::size_t hole, const Queued entry) {
    Queued* const heap = heap_.data();
    for (; hole != 0 && entry < heap[(hole - 1) / 2]; hole = (hole - 1) / 2) heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = entry;
  }

  std::span<Queued> fifo_;  // a ring
  std::span<Queued> heap_;
  std::size_t heap_size_ = 0;
  std::size_t fifo_first_ = 0;
  std::size_t fifo_end_ = 0;
  bool overflowed_ = false;
};

}  // namespace graphmill::detail
