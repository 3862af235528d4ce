// One thread's way from the ordinals in rows to their ids and labels.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "store/ids.hpp"
#include "store/labels.hpp"

namespace graphmill {

// Ordinals that ascend cost next to nothing. The others go through a cache, which pays when they all fit or when few
// distinct ones are asked for, as with the labels of components.
class IdCache {
 public:
  // What it takes beyond its share of `memory`.
  static std::size_t fixed_bytes(const GraphInfo& graph) {
    return 2 * (graph.named ? 600 * kKiB : 350 * kKiB) + (graph.labelled ? 600 * kKiB : 0);
  }

  // `memory` is for so many `caches` together.
  IdCache(Context& context, const Store& store, std::size_t memory, std::size_t caches)
      : store_(&store),
        direct_io_(context.direct_io()),
        caches_(caches),
        memory_(memory / caches),
        ascending_(context, store),
        cached_(context, store, memory_ - label_bytes(store, memory_)) {
    if (store.info().labelled) labels_.emplace(context, store, label_bytes(store, memory_));
  }

  // The text of each lasts until its own next call.
  IdLookup& ascending() { return ascending_; }
  Value id(Ordinal node) {
    ++lookups_;
    return cached_.id(node);
  }
  std::string_view label(Ordinal node) {
    ++lookups_;
    return labels_->label(node);
  }

  // Whether a join would be quicker.
  [[nodiscard]] bool fails() const {
    return are_too_many(cached_.blocks_read(), store_->ids().record.blocks, lookups_) ||
           (labels_ && are_too_many(labels_->blocks_read(), labels_->blocks(), lookups_));
  }
  // The same for a new cache that is asked for these nodes, were each block to be read only once.
  [[nodiscard]] bool would_fail(std::vector<Ordinal> nodes) const {
    std::ranges::sort(nodes);
    const auto block_of = [](Ordinal node) { return static_cast<std::uint32_t>(node) / kMaxBlockIds; };
    const std::size_t repeats = std::ranges::unique(nodes, {}, block_of).size();
    return are_too_many(nodes.size() - repeats, store_->ids().record.blocks, nodes.size());
  }

 private:
  // From the page cache, a block costs about as much as joining 256 cells. Besides, a cache may be filled, and all
  // together may read each block twice by bad luck. From the disk, each is a seek.
  [[nodiscard]] bool are_too_many(std::uint64_t reads, std::uint64_t blocks, std::uint64_t lookups) const {
    const std::uint64_t filling = std::min<std::uint64_t>(blocks, memory_ / IdBlock::bytes(false));
    return reads > (direct_io_ ? 64 + lookups / 16384 : filling + 2 * blocks / caches_ + lookups / 256);
  }
  static std::size_t label_bytes(const Store& store, std::size_t memory) {
    return store.info().labelled ? memory / 3 : 0;
  }

  const Store* store_;
  bool direct_io_;
  std::size_t caches_;
  std::size_t memory_;
  IdLookup ascending_;
  IdLookup cached_;
  std::optional<LabelLookup> labels_;
  std::uint64_t lookups_ = 0;
};

}  // namespace graphmill
