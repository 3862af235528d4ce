// The new numbers of a graph's nodes when few of them change class, in three bits a node and a word for each change.
//
// Nodes that stay in their class keep their order, so long stretches of them are shifted alike. A bit marks the first
// node of each stretch, and the count of such bits up to a node finds its shift.
#pragma once

#include <cstdint>
#include <optional>

#include "graphmill/column.hpp"
#include "io/count_bits.hpp"
#include "store/manifest.hpp"

namespace graphmill {

class ShiftMap {
 public:
  // `numbers` has the new number of each node, or kNoNode. Empty if too many nodes move for the map to pay, or for it
  // to fit `memory`.
  static std::optional<ShiftMap> make(Context& context, const NodeColumn<Node>& numbers, const IdRecord& before,
                                      const IdRecord& after, std::size_t memory);

  [[nodiscard]] bool moves(Node node) const {
    return (groups_[node / kGroupNodes].moves >> node % kGroupNodes & 1) != 0;
  }
  [[nodiscard]] Node operator()(Node node) const {
    const Group& group = groups_[node / kGroupNodes];
    return node + shifts_[group.earlier + count_bits(group.begins << (kGroupNodes - 1 - node % kGroupNodes))];
  }
  [[nodiscard]] Node unless_moved(Node node) const { return moves(node) ? kNoNode : (*this)(node); }
  // The same for many.
  void translate_staying(std::span<const Node> nodes, Node* numbers) const;

 private:
  static constexpr unsigned kGroupNodes = 32;
  struct Group {
    std::uint32_t begins;   // the nodes that begin a stretch
    std::uint32_t moves;    // those that change class, or are left out
    std::uint32_t earlier;  // the stretches that begin in earlier groups
  };

  Buffer<Group> groups_;
  Buffer<Node> shifts_;  // modulo 2^32; the first is that of the nodes before any stretch begins
};

}  // namespace graphmill
