// A bit for each node that is known to be connected to node 0, which is the greatest hub. Most graphs with hubs are
// nearly all one component, and nearly every list meets a marked node. Such a list costs a look at some bits, which lie
// in the CPU's caches, and no union-find. On a crawl that is over twice as fast.
#pragma once

#include <algorithm>
#include <bit>

#include "io/shared_bits.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {

class HubMarks {
 public:
  // Marks only save time. There are none if they would crowd out the union-find, or lists are too short to spread them.
  HubMarks(Context& context, const Adjacency& view) {
    constexpr std::uint64_t kFewestArcsANode = 5;
    const std::uint64_t words = view.nodes() / 64 + 1;
    if (view.arcs() < kFewestArcsANode * view.nodes() || words * sizeof(Word) > context.spare() / 2) return;
    words_ = {context.budget(), words};
    words_[0] = 1;
  }
  HubMarks() = default;

  // Marks both ends of the arcs in each list that meets a mark, and calls leave(i) for the block's other lists.
  template <class Leave>
  void absorb(const ArcBlock& block, const Leave& leave) {
    if (words_.empty()) {
      for (std::uint32_t i = 0; i < block.nodes; ++i) leave(i);
      return;
    }
    const auto is_marked = [this](Node node) { return has(node); };
    // The targets of many lists are marked in one loop, whose end is easier to foresee.
    std::uint32_t done = 0;
    const auto mark_targets = [&](std::uint32_t end) {
      for (std::uint32_t arc = block.starts[done], stop = block.starts[end]; arc < stop; ++arc)
        set_shared_bit(words_.data(), block.targets[arc]);
      done = end;
    };
    for (std::uint32_t i = 0; i < block.nodes; ++i) {
      const Node source = block.first_node + i;
      if (block.of(i).empty() || has(source)) continue;
      if (std::ranges::any_of(block.of(i), is_marked)) {
        set_shared_bit(words_.data(), source);
        continue;
      }
      mark_targets(i);  // which may mark this source
      if (has(source)) continue;
      leave(i);
      ++done;
    }
    mark_targets(block.nodes);
  }

  [[nodiscard]] std::span<const std::uint64_t> words() const { return words_.span(); }
  // Calls take(node) for those of a word's marks that are from `first` up to `end`.
  template <class Take>
  static void for_each_in(std::uint64_t number, std::uint64_t word, Node first, Node end, const Take& take) {
    for (; word != 0; word &= word - 1) {
      const auto node = static_cast<Node>(64 * number + std::countr_zero(word));
      if (node >= first && node < end) take(node);
    }
  }

 private:
  using Word = std::uint64_t;

  [[nodiscard]] bool has(Node node) const {
    return ((std::atomic_ref(words_[node / 64]).load(std::memory_order_relaxed) >> (node % 64)) & 1) != 0;
  }

  Buffer<Word> words_;
};

}  // namespace graphmill
