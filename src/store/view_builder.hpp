// Makes a view without weights or times from arcs that one thread gives one at a time, in any order.
#pragma once

#include <array>

#include "store/arc_sorter.hpp"

namespace graphmill {

class ViewBuilder {
 public:
  // It takes `memory`, as an ArcSorter does.
  ViewBuilder(Context& context, std::size_t memory, std::uint64_t nodes)
      : memory_(memory), sorter_(context, memory, {.nodes = nodes}) {}

  void add(Node source, Node target) {
    sources_[size_] = source;
    targets_[size_] = target;
    if (++size_ == sources_.size()) flush();
  }

  // Repeats are merged.
  ViewRecord write(StagedFolder& folder, View files) {
    flush();
    return sorter_.write(folder, files, Duplicates::min, memory_);
  }

 private:
  static constexpr std::size_t kBatch = 256;

  void flush() {
    sorter_.add(0, {{sources_.data(), size_}, {targets_.data(), size_}, {}, {}});
    size_ = 0;
  }

  std::size_t memory_;
  ArcSorter sorter_;
  std::array<Node, kBatch> sources_{};
  std::array<Node, kBatch> targets_{};
  std::size_t size_ = 0;
};

}  // namespace graphmill
