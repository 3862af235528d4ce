// A numbering for the methods that work in an ArcTable and break ties by number. At first a node's position is its
// ordinal. But on a long graph, such as a road map, rounds are sparse and each node would cost a page. In the locality
// order (clustering.hpp) a page is a region of the map.
//
// That order is made from the graph between ordinals, and not from the stored numbering, and whether to use it depends
// on the graph alone. So the ties do too.
#pragma once

#include <functional>

#include "engine/arc_table.hpp"
#include "engine/job.hpp"
#include "graphmill/column.hpp"

namespace graphmill {

// Calls its second argument for each neighbour of the first.
using ListNeighbours = std::function<void(Node, const std::function<void(Node)>&)>;

// It lasts as long as the table does. `target_of` gives an arc's target.
template <class Table, class TargetOf = std::identity>
ListNeighbours neighbours_in(Table& table, TargetOf target_of = {}) {
  return [&table, target_of](Node node, const std::function<void(Node)>& take) {
    auto graph = table.cursor();
    graph.for_each(graph.range(node), [&](const auto& arc) { take(std::invoke(target_of, arc)); });
  };
}

// Whether searches from a few nodes mostly stay narrow for many levels.
bool is_long(Context& context, std::uint64_t nodes, const ListNeighbours& neighbours);

class LocalityOrder {
 public:
  // What is at a position.
  struct Occupant {
    Node node;
    Ordinal ordinal;
  };

  explicit LocalityOrder(Job& job);

  // Goes over to the locality order, with all spare memory. Each edge must be listed at both ends.
  void localise(const ListNeighbours& neighbours);
  [[nodiscard]] bool localised() const { return localised_; }

  // By node.
  [[nodiscard]] const NodeColumn<Node>& positions() const { return positions_; }
  // Ascending.
  [[nodiscard]] std::vector<Node> positions_of(std::vector<Vertex> nodes) const;
  // By position. It takes all spare memory.
  [[nodiscard]] NodeColumn<Occupant> occupants() const;

  auto saved_parts() { return std::tie(positions_, localised_); }

 private:
  Job* job_;
  NodeColumn<Node> positions_;
  bool localised_ = false;
};

}  // namespace graphmill
