// A count for every node, which all threads add to in any order.
// Each thread has an array for the first nodes, which are the hubs and get most of the additions. The rest are sorted.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/node_access.hpp"
#include "sort/key_sorter.hpp"

namespace graphmill {

class NodeTally {
 public:
  NodeTally(Context& context, std::uint64_t nodes, std::size_t memory);

  void add(unsigned worker, Node node, std::uint32_t amount) {
    if (node < hot_nodes_) {
      std::uint32_t& count = hot_[worker][node];
      if (count <= ~amount) [[likely]] {
        count += amount;
        return;
      }
    }
    cold_.push(join_halves(node, amount), worker);
  }

  void add_many(unsigned worker, Node node, std::uint64_t amount) {
    constexpr std::uint32_t kMost = ~std::uint32_t{0};
    for (; amount > kMost; amount -= kMost) add(worker, node, kMost);
    add(worker, node, low_half(amount));
  }

  // Ends the additions, and calls add(state, count) for each count but 0. It takes a NodeEditor's memory more.
  template <class State, class Add>
  void add_to(NodeFile& states, const Add& add) {
    cold_.sort();
    NodeEditor<State> editor(states);
    for (Node node = 0; node < hot_nodes_; ++node) {
      std::uint64_t count = take_cold(node);
      for (const Buffer<std::uint32_t>& counts : hot_) count += counts[node];
      if (count != 0) add(editor[node], count);
    }
    while (!cold_.empty()) {
      const Node node = high_half(cold_.front());
      if (const std::uint64_t count = take_cold(node)) add(editor[node], count);
    }
    editor.finish();
  }

 private:
  std::uint64_t take_cold(Node node) {
    std::uint64_t count = 0;
    for (; !cold_.empty() && high_half(cold_.front()) == node; cold_.pop()) count += low_half(cold_.front());
    return count;
  }

  std::size_t hot_nodes_;
  std::vector<Buffer<std::uint32_t>> hot_;
  KeySorter<std::uint64_t> cold_;
};

}  // namespace graphmill
