// The sizes of the groups that nodes' labels make.
#pragma once

#include <cstdint>

#include "engine/node_access.hpp"
#include "sort/sorter.hpp"

namespace graphmill {

// Calls take(size) for each distinct label, as the phase "summary". A state begins with its 32-bit label.
template <class Take>
void for_each_group_size(const NodeFile& labels, const Take& take) {
  Context& context = labels.context();
  context.phase("summary");
  NodeReader<std::uint32_t> label_of(labels);
  Sorter<std::uint64_t> sorted(context, context.spare());
  for (Node node = 0; node < labels.nodes(); ++node) sorted.push(label_of[node]);
  sorted.sort();
  while (!sorted.empty()) {
    std::uint64_t size = 0;
    for (const std::uint64_t label = sorted.front(); !sorted.empty() && sorted.front() == label; sorted.pop()) ++size;
    take(size);
  }
}

inline void summarise_communities(const NodeFile& labels) {
  std::uint64_t communities = 0;
  std::uint64_t largest = 0;
  labels.read_on_first_rank([&] {
    for_each_group_size(labels, [&](std::uint64_t size) {
      ++communities;
      largest = std::max(largest, size);
    });
    labels.context().summarise("communities", communities);
    labels.context().summarise("largest_community", largest);
  });
}

}  // namespace graphmill
