// Reads a view in which every node has exactly one arc as what it is: a function from nodes to nodes.
#pragma once

#include "store/arc_scan.hpp"

namespace graphmill {

// For one thread. Ascending lookups read each block once. It takes the memory of an ArcScan.
class NodeMap {
 public:
  NodeMap(Context& context, const Adjacency& view) : view_(&view), scan_(context, view) {}

  Node operator()(Node node) {
    if (node - first_ >= values_.size()) load(node);
    return values_[node - first_];
  }

 private:
  void load(Node node) {
    scan_.seek(node);
    const ArcBlock& block = *scan_.next();
    if (block.arcs() != block.nodes) view_->stored(kArcs).fail("its nodes do not have one arc each");
    first_ = block.first_node;
    values_ = {block.targets, block.nodes};
  }

  const Adjacency* view_;
  ArcScan scan_;
  Node first_ = 0;
  std::span<const Node> values_;
};

}  // namespace graphmill
