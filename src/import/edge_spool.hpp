// Edges put aside until their nodes have numbers: a stream for each worker, of frames of packed columns.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "graphmill/input.hpp"
#include "import/packed_ends.hpp"
#include "io/checkpoint.hpp"

namespace graphmill {

// Weights and times are empty unless the graph has them.
template <class End>
struct EdgeColumns {
  std::span<End> sources;
  std::span<End> targets;
  std::span<const double> weights;
  std::span<const double> times;

  [[nodiscard]] std::size_t size() const { return sources.size(); }
  [[nodiscard]] double weight(std::size_t i) const { return weights.empty() ? 1 : weights[i]; }
  [[nodiscard]] double time(std::size_t i) const { return times.empty() ? 0 : times[i]; }
  [[nodiscard]] EdgeColumns part(std::size_t first, std::size_t count) const {
    const auto of = [&](auto column) { return column.empty() ? column : column.subspan(first, count); };
    return {of(sources), of(targets), of(weights), of(times)};
  }
  [[nodiscard]] EdgeColumns<const End> view() const { return {sources, targets, weights, times}; }
};

// End is std::uint64_t or std::uint32_t. All the memory, about 1 MiB a worker, is taken at the start.
template <class End>
class EdgeSpool {
 public:
  // The callee may overwrite the ends.
  using Take = std::function<void(unsigned worker, const EdgeColumns<End>& frame)>;

  EdgeSpool(Context& context, const Reading& reading);
  EdgeSpool(const EdgeSpool&) = delete;
  EdgeSpool& operator=(const EdgeSpool&) = delete;
  ~EdgeSpool();

  void add(unsigned worker, const EdgeColumns<const End>& edges);
  void finish();
  [[nodiscard]] std::uint64_t size() const;
  // After finish().
  [[nodiscard]] Bounds source_bounds() const;
  [[nodiscard]] Bounds target_bounds() const;
  // The most edges that a Take gets at once.
  [[nodiscard]] std::size_t batch_edges() const { return batch_edges_; }

  // For ScratchCheckpoints, after finish(). load() is for an empty spool.
  void save(CheckpointWriter& out);
  void load(CheckpointReader& in);

  // These report progress in edges. Weights and times come only with the last pass.
  // Hands every frame to some worker: one that has finished its own stream helps with the others.
  void for_each_batch(Pass pass, const Take& take);
  // The last pass, in which each worker gets back its own edges, in the order that it added them.
  void replay(const Take& take);

 private:
  class Shard;

  Context* context_;
  Reading reading_;
  std::size_t batch_edges_;
  std::vector<std::unique_ptr<Shard>> shards_;
};

}  // namespace graphmill
