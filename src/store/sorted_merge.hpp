// Merges the output of a sorter into arcs that are sorted already, and far more numerous.
//
// Each thread reads a part of the sorted arcs. In its turn it only pulls the sorter's keys up to that part's last, and
// it merges the two while others pull theirs.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "io/slice_order.hpp"
#include "store/arc_sorter.hpp"
#include "store/block.hpp"

namespace graphmill {

// Layout is an ArcLayout, and Sorted a sorter of its keys.
template <class Layout, class Sorted>
class SortedMerge {
 public:
  using Key = typename Layout::Key;

  static std::size_t bytes(const Context& context) {
    return context.threads() * (kMaxBlockArcs + 2 * kMostPulled) * sizeof(Key);
  }

  SortedMerge(Context& context, const SortedArcs& sorted, Sorted& sorter)
      : context_(context), sorted_(sorted), sorter_(sorter), pulling_(context) {}

  // As a sorter's for_each_batch().
  template <class Take>
  void for_each_batch(const Take& take) {
    std::vector<Buffer<Key>> buffers(context_.threads());
    // One part more, without arcs, takes what the sorter has left.
    context_.for_each(sorted_.parts + 1, [&](unsigned worker, std::uint64_t part) {
      if (buffers[worker].empty()) buffers[worker] = {context_.budget(), kMaxBlockArcs + 2 * kMostPulled};
      const std::span<Key> buffer = buffers[worker].span();
      const bool last = part == sorted_.parts;
      std::span<Key> own = keys_of(last ? ArcBatch{} : sorted_.read(worker, part), buffer.last(kMaxBlockArcs));
      std::span<Key> pulled;
      std::uint64_t slice = 0;
      pulling_.run(part, [&] {
        for (pulled = pull(buffer, own, last); pulled.size() == kMostPulled; pulled = pull(buffer, own, last)) {
          const auto below = static_cast<std::size_t>(std::ranges::lower_bound(own, pulled.back()) - own.begin());
          take(worker, slices_++, merge(own.first(below), pulled));
          own = own.subspan(below);
        }
        slice = slices_++;
      });
      take(worker, slice, merge(own, pulled));
    });
  }

 private:
  // A thread's space is for this many pulled keys, then as many again, and then its own.
  static constexpr std::size_t kMostPulled = kMaxBlockArcs / 4;

  static std::span<Key> keys_of(const ArcBatch& arcs, std::span<Key> buffer) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < arcs.sources.size(); ++i) {
      buffer[count] = Layout::key(arcs.sources[i], arcs.targets[i], arcs.weight(i), arcs.time(i));
      count += arcs.sources[i] != kNoNode && arcs.targets[i] != kNoNode ? 1 : 0;
    }
    return buffer.first(count);
  }

  std::span<Key> pull(std::span<Key> buffer, std::span<const Key> own, bool last) {
    std::size_t count = 0;
    while (count < kMostPulled && !sorter_.empty() && (last || (!own.empty() && sorter_.front() < own.back()))) {
      buffer[count++] = sorter_.front();
      sorter_.pop();
    }
    return buffer.first(count);
  }

  // In place, into the free space before `own`.
  static std::span<Key> merge(std::span<Key> own, std::span<const Key> pulled) {
    const Key* next = own.data();
    Key* const end = own.data() + own.size();
    Key* const first = own.data() - pulled.size();
    Key* out = first;
    for (const Key key : pulled) {
      while (next != end && *next < key) *out++ = *next++;
      *out++ = key;
    }
    return {first, end};
  }

  Context& context_;
  const SortedArcs& sorted_;
  Sorted& sorter_;
  SliceOrder pulling_;  // guards the sorter and the count of slices
  std::uint64_t slices_ = 0;
};

}  // namespace graphmill
