// The arcs of a stored graph, less those that an import leaves out, read by all threads.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "io/slice_order.hpp"
#include "sort/spool.hpp"
#include "store/arc_scan.hpp"
#include "store/arc_sorter.hpp"

namespace graphmill {

struct ArcFilter {
  std::optional<Spool<std::uint64_t>> removed;  // the joined halves of sources and targets, ascending
  bool drops_loops = false;

  [[nodiscard]] bool passes_all() const { return !removed && !drops_loops; }
};

// One pass over a view.
class KeptArcs {
 public:
  // A block, and the source of each of its arcs: kNoNode for one that is left out. The caller may overwrite those.
  struct Block {
    const ArcBlock& arcs;
    std::span<Node> sources;

    [[nodiscard]] ArcBatch with_targets(const Node* targets) const;
  };

  // What one takes, rounded up.
  static std::size_t bytes(const Context& context, const Adjacency& view, Wanted wanted);

  KeptArcs(Context& context, const Adjacency& view, const ArcFilter& filter, Wanted wanted);
  // Workers ask for each block once, in ascending order. It lasts until that worker's next call.
  Block read(unsigned worker, std::uint64_t number);

 private:
  struct Worker {
    ArcScan scan;
    Buffer<Node> sources;
  };

  void strike_removed(const Block& block);

  bool drops_loops_;
  std::vector<Worker> workers_;
  SliceOrder order_;
  std::optional<Spool<std::uint64_t>::Reader> removed_;
};

// Gathers one thread's arcs into batches for a sorter.
class ArcBatcher {
 public:
  ArcBatcher(Context& context, ArcSorter& sorter, unsigned worker);

  void add(Node source, Node target, double weight, double time) {
    sources_[count_] = source;
    targets_[count_] = target;
    weights_[count_] = weight;
    times_[count_] = time;
    if (++count_ == sources_.size()) flush();
  }
  void flush();

 private:
  ArcSorter* sorter_;
  unsigned worker_;
  Buffer<Node> sources_;
  Buffer<Node> targets_;
  Buffer<double> weights_;
  Buffer<double> times_;
  alignas(64) std::size_t count_ = 0;
};

}  // namespace graphmill
