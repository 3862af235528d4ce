// Decides where blocks end. Each takes as many whole nodes as fit, so the cuts depend on the arcs alone, and not on
// how they were sliced. A cut is a binary search, which is why one thread can cut for all.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "graphmill/types.hpp"
#include "io/tuning.hpp"
#include "store/block.hpp"

namespace graphmill {

struct BlockCut {
  Node first_node = 0;
  std::uint32_t nodes = 0;
  std::uint32_t arcs = 0;
  bool hub = false;
};

class BlockCutter {
 public:
  BlockCutter() = default;
  BlockCutter(std::uint64_t nodes, const Tuning& tuning)
      : nodes_(nodes),
        most_arcs_(std::clamp(tuning.block_arcs, 1U, kMaxBlockArcs)),
        most_nodes_(std::clamp(tuning.block_nodes, 1U, kMaxBlockNodes)) {}

  // No more than this many arcs are left over when next() gives nothing.
  [[nodiscard]] std::uint32_t most_arcs() const { return most_arcs_; }

  // Cuts a block off the front of `arcs` sorted arcs, where source(i) is the source of the i-th. Unless they are
  // the `last`, it leaves at least one over, and gives nothing if arcs yet to come could change the block.
  template <class Source>
  std::optional<BlockCut> next(std::size_t arcs, const Source& source, bool last) {
    if (node_ == nodes_) return std::nullopt;
    const auto seen = static_cast<std::uint32_t>(std::min<std::size_t>(arcs, most_arcs_ + 1));
    std::uint64_t end = std::min(nodes_, node_ + (in_hub_ ? 1 : most_nodes_));
    std::uint32_t count = count_below(end, seen, source);
    if (count > most_arcs_) {
      end = source(most_arcs_);
      if (end == node_) {
        in_hub_ = true;
        return BlockCut{static_cast<Node>(node_), 1, most_arcs_, true};
      }
      count = count_below(end, seen, source);
    } else if (count == arcs && !last) {
      return std::nullopt;
    }
    const BlockCut cut{static_cast<Node>(node_), static_cast<std::uint32_t>(end - node_), count, in_hub_};
    node_ = end;
    in_hub_ = false;
    return cut;
  }

 private:
  template <class Source>
  static std::uint32_t count_below(std::uint64_t node, std::uint32_t arcs, const Source& source) {
    std::uint32_t low = 0;
    while (low < arcs) {
      const std::uint32_t middle = (low + arcs) / 2;
      if (source(middle) < node) {
        low = middle + 1;
      } else {
        arcs = middle;
      }
    }
    return low;
  }

  std::uint64_t nodes_ = 0;
  std::uint32_t most_arcs_ = 0;
  std::uint32_t most_nodes_ = 0;
  std::uint64_t node_ = 0;  // the first that is not yet wholly in blocks
  bool in_hub_ = false;
};

}  // namespace graphmill
