// Makes a view without weights or times from arcs that come one at a time, in any order.
#pragma once

#include "store/arc_batcher.hpp"

namespace graphmill {

class ViewBuilder {
 public:
  // It takes `memory`, as an ArcSorter does.
  ViewBuilder(Context& context, std::size_t memory, std::uint64_t nodes)
      : memory_(memory - std::min(memory / 2, ArcBatcher::bytes(context))),
        sorter_(context, memory_, {.nodes = nodes}),
        batcher_(context, sorter_) {}

  // From all threads at once.
  void add(Node source, Node target, unsigned worker = 0) { batcher_.add(worker, source, target); }

  // Repeats are merged.
  ViewRecord write(StagedFolder& folder, View files) {
    batcher_.flush();
    return sorter_.write(folder, files, Duplicates::min, memory_);
  }

 private:
  std::size_t memory_;
  ArcSorter sorter_;
  ArcBatcher batcher_;
};

}  // namespace graphmill
