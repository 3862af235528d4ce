// Drops self-loops on their way to a sink. Their nodes still exist.
#pragma once

#include <atomic>
#include <cstdint>

#include "formats/edge_source.hpp"

namespace graphmill {

class LoopFilter final : public EdgeSink {
 public:
  explicit LoopFilter(EdgeSink& sink) : sink_(sink) {}

  void add_edges(unsigned worker, const EdgeBatch& edges) override;
  void add_nodes(unsigned worker, const IdSpan& nodes, Side side) override { sink_.add_nodes(worker, nodes, side); }
  [[nodiscard]] std::uint64_t dropped() const { return dropped_; }

 private:
  EdgeSink& sink_;
  std::atomic<std::uint64_t> dropped_ = 0;
};

}  // namespace graphmill
