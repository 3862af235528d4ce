// The lists of as many consecutive positions of an oriented graph as fit in memory.
#pragma once

#include <cstdint>

#include "analyses/triangles/oriented_graph.hpp"

namespace graphmill {

class HeldLists {
 public:
  // It takes `memory`, and space for a chunk.
  HeldLists(Context& context, const OrientedGraph& graph, std::size_t memory);

  // Holds the lists from `first` on, at least one. `first` never goes back.
  const OrientedLists& load(Position first);
  // The chunk that has the first held list.
  [[nodiscard]] std::uint64_t chunk() const { return chunk_; }

 private:
  std::size_t measure();
  void copy();

  Context* context_;
  const OrientedGraph* graph_;
  Buffer<std::byte> buffer_;
  std::size_t memory_;
  std::uint64_t chunk_ = 0;
  Buffer<std::uint32_t> starts_;
  Buffer<Position> neighbours_;
  Buffer<std::uint8_t> arcs_;
  OrientedLists lists_;
};

}  // namespace graphmill
