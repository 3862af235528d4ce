// Plain passes over a view's node records, for work that is not a round of the engine.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "store/adjacency.hpp"

namespace graphmill {

// A decoded block. Node first_node + i has the arcs from starts[i] up to starts[i + 1].
struct ArcBlock {
  Node first_node = 0;
  std::uint32_t nodes = 0;
  bool hub = false;  // the block holds only a part of its one node's arcs
  const std::uint32_t* starts = nullptr;
  const Node* targets = nullptr;
  const double* weights = nullptr;  // null unless wanted and stored
  const double* times = nullptr;

  [[nodiscard]] std::uint32_t arcs() const { return starts[nodes]; }
  [[nodiscard]] std::span<const Node> of(std::uint32_t i) const { return {targets + starts[i], targets + starts[i + 1]}; }
};

// Reads blocks in order, in large pieces. For one thread. It takes about 1 MiB, and 0.6 MiB for each optional column.
class ArcScan {
 public:
  ArcScan(Context& context, const Adjacency& adjacency, Wanted wanted = {});
  // Null at the end. The block lasts until the next call.
  const ArcBlock* next();
  // Makes next() go on from the first block that holds `node`.
  void seek(Node node);
};

// Hands every block to one of the context's threads, in no order. Each thread takes the memory of an ArcScan.
void for_each_block(Context& context, const Adjacency& adjacency, Wanted wanted,
                    const std::function<void(unsigned worker, const ArcBlock& block)>& take);

}  // namespace graphmill
