// Gathers arcs that threads give one at a time into batches for an ArcSorter.
#pragma once

#include <array>

#include "store/arc_sorter.hpp"

namespace graphmill {

class ArcBatcher {
 public:
  using Take = std::function<void(unsigned worker, const ArcBatch& arcs)>;

  ArcBatcher(Context& context, Take take) : take_(std::move(take)), batches_(context.budget(), context.threads()) {}
  // With `both_ways`, each arc that is no self-loop is also added in reverse.
  ArcBatcher(Context& context, ArcSorter& sorter, bool both_ways = false)
      : ArcBatcher(context, [&sorter, both_ways](unsigned worker, const ArcBatch& arcs) {
          both_ways ? sorter.add_both_ways(worker, arcs) : sorter.add(worker, arcs);
        }) {}
  static std::size_t bytes(const Context& context) { return context.threads() * sizeof(Batch); }

  void add(unsigned worker, Node source, Node target, double weight = 1, double time = 0) {
    Batch& batch = batches_[worker];
    batch.sources[batch.size] = source;
    batch.targets[batch.size] = target;
    batch.weights[batch.size] = weight;
    batch.times[batch.size] = time;
    if (++batch.size == kBatchArcs) flush(worker);
  }
  // Once no thread adds.
  void flush() {
    for (unsigned worker = 0; worker < batches_.size(); ++worker) flush(worker);
  }

 private:
  static constexpr std::size_t kBatchArcs = 512;

  struct alignas(64) Batch {
    std::size_t size;
    std::array<Node, kBatchArcs> sources;
    std::array<Node, kBatchArcs> targets;
    std::array<double, kBatchArcs> weights;
    std::array<double, kBatchArcs> times;
  };

  [[gnu::noinline]] void flush(unsigned worker) {
    Batch& batch = batches_[worker];
    const std::size_t size = std::exchange(batch.size, 0);
    take_(worker, {{batch.sources.data(), size},
                   {batch.targets.data(), size},
                   {batch.weights.data(), size},
                   {batch.times.data(), size}});
  }

  Take take_;
  Buffer<Batch> batches_;
};

}  // namespace graphmill
