#include "import/shift_map.hpp"

namespace graphmill {
namespace {

// If one node in this many moves, about half of the arcs have to be sorted anyway.
constexpr std::uint64_t kNodesPerMove = 4;

// Calls take(node, shift, begins, moves) for each node.
template <class Take>
void for_each_shift(const NodeColumn<Node>& numbers, const IdRecord& before, const IdRecord& after, const Take& take) {
  const auto starts = class_starts(after.class_sizes);
  NodeReader<Node> reader(numbers);
  Node node = 0;
  Node shift = 0;
  for (unsigned c = kClasses; c-- > 0;) {
    for (std::uint64_t i = 0; i < before.class_sizes[c]; ++i, ++node) {
      const Node number = reader[node];
      const bool begins = std::exchange(shift, number - node) != number - node;
      take(node, shift, begins, number - starts[c] >= after.class_sizes[c]);
    }
  }
}

}  // namespace

std::optional<ShiftMap> ShiftMap::make(Context& context, const NodeColumn<Node>& numbers, const IdRecord& before,
                                       const IdRecord& after, std::size_t memory) {
  std::uint64_t stretches = 1;
  std::uint64_t moved = 0;
  for_each_shift(numbers, before, after, [&](Node, Node, bool begins, bool moves) {
    stretches += begins ? 1 : 0;
    moved += moves ? 1 : 0;
  });
  const std::uint64_t groups = before.nodes / kGroupNodes + 1;
  if (moved * kNodesPerMove > before.nodes || groups * sizeof(Group) + stretches * sizeof(Node) > memory) {
    return std::nullopt;
  }

  ShiftMap map;
  map.groups_ = {context.budget(), groups};
  map.shifts_ = {context.budget(), stretches};
  std::uint32_t begun = 0;
  for_each_shift(numbers, before, after, [&](Node node, Node shift, bool begins, bool moves) {
    Group& group = map.groups_[node / kGroupNodes];
    const std::uint32_t bit = 1U << node % kGroupNodes;
    if (bit == 1) group.earlier = begun;
    if (moves) group.moves |= bit;
    if (!begins) return;
    group.begins |= bit;
    map.shifts_[++begun] = shift;
  });
  return map;
}

void ShiftMap::translate_staying(std::span<const Node> nodes, Node* numbers) const {
  for (const Node node : nodes) *numbers++ = unless_moved(node);
}

}  // namespace graphmill
