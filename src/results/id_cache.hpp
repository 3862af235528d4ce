// One thread's way from the ordinals in rows to their ids and labels.
#pragma once

#include <optional>

#include "store/ids.hpp"
#include "store/labels.hpp"

namespace graphmill {

// Ordinals that ascend cost next to nothing. The others go through a cache, which pays when they all fit or when few
// distinct ones are asked for, as with the labels of components.
class IdCache {
 public:
  // What it takes beyond `memory`.
  static std::size_t fixed_bytes(const GraphInfo& graph) {
    return 2 * (graph.named ? 600 * kKiB : 350 * kKiB) + (graph.labelled ? 600 * kKiB : 0);
  }

  IdCache(Context& context, const Store& store, std::size_t memory)
      : store_(&store),
        direct_io_(context.direct_io()),
        ascending_(context, store),
        cached_(context, store, memory - label_bytes(store, memory)) {
    if (store.info().labelled) labels_.emplace(context, store, label_bytes(store, memory));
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
    return are_too_many(cached_.blocks_read(), store_->ids().record.blocks) ||
           (labels_ && are_too_many(labels_->blocks_read(), labels_->blocks()));
  }

 private:
  // From the page cache, a block costs about as much as joining 256 cells, and each may be read twice for nothing: to
  // fill the cache, and by bad luck. From the disk, each is a seek.
  [[nodiscard]] bool are_too_many(std::uint64_t reads, std::uint64_t blocks) const {
    return reads > (direct_io_ ? 64 + lookups_ / 16384 : 2 * blocks + lookups_ / 256);
  }
  static std::size_t label_bytes(const Store& store, std::size_t memory) {
    return store.info().labelled ? memory / 3 : 0;
  }

  const Store* store_;
  bool direct_io_;
  IdLookup ascending_;
  IdLookup cached_;
  std::optional<LabelLookup> labels_;
  std::uint64_t lookups_ = 0;
};

}  // namespace graphmill
