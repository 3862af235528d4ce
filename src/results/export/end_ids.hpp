// The ids of the ends of an export's edges, without their sides.
#pragma once

#include <memory>
#include <span>

#include "output/cell_column.hpp"
#include "store/store.hpp"

namespace graphmill {

class EndIds {
 public:
  virtual ~EndIds() = default;
  // Adds `count` times the id of a node. These nodes should ascend.
  virtual void add_source(Ordinal source, std::size_t count, CellColumn& column) = 0;
  // The targets come in the order of the view's arcs, and lie in a block with its padding.
  virtual void add_targets(std::span<const Node> targets, CellColumn& column) = 0;
};

// From a table if `memory` holds one, and otherwise by a join over `view`, whose nodes are ordinals. In an undirected
// graph, arcs from the greater end are left out.
std::unique_ptr<EndIds> look_up_ends(Context& context, const Store& store, const Adjacency& view, std::size_t memory);
// Each side's nodes count from 1, in id order.
std::unique_ptr<EndIds> number_ends(const Store& store);

}  // namespace graphmill
