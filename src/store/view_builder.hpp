// Makes a view without weights or times from arcs that come one at a time, in any order.
#pragma once

#include <array>
#include <vector>

#include "store/arc_sorter.hpp"

namespace graphmill {

class ViewBuilder {
 public:
  // It takes `memory`, as an ArcSorter does.
  ViewBuilder(Context& context, std::size_t memory, std::uint64_t nodes)
      : memory_(memory), sorter_(context, memory, {.nodes = nodes}), batches_(context.threads()) {}

  // From all threads at once.
  void add(Node source, Node target, unsigned worker = 0) {
    Batch& batch = batches_[worker];
    batch.sources[batch.size] = source;
    batch.targets[batch.size] = target;
    if (++batch.size == batch.sources.size()) flush(worker);
  }

  // Repeats are merged.
  ViewRecord write(StagedFolder& folder, View files) {
    for (unsigned worker = 0; worker < batches_.size(); ++worker) flush(worker);
    return sorter_.write(folder, files, Duplicates::min, memory_);
  }

 private:
  struct alignas(kCacheLine) Batch {
    std::array<Node, 256> sources{};
    std::array<Node, 256> targets{};
    std::size_t size = 0;
  };

  void flush(unsigned worker) {
    Batch& batch = batches_[worker];
    const std::size_t size = std::exchange(batch.size, 0);
    sorter_.add(worker, {{batch.sources.data(), size}, {batch.targets.data(), size}, {}, {}});
  }

  std::size_t memory_;
  ArcSorter sorter_;
  std::vector<Batch> batches_;
};

}  // namespace graphmill
