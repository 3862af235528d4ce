#include "results/id_join.hpp"

#include <algorithm>

#include "store/ids.hpp"
#include "store/labels.hpp"

namespace graphmill {

void IdJoin::join() {
  struct alignas(64) Lookups {
    std::optional<IdLookup> ids;
    std::optional<LabelLookup> labels;
    PackedValues result;
  };
  const std::size_t half = std::max<std::size_t>(memory_ / 2, 1);
  probes_.sort(half);
  results_.emplace(*context_, half, context_->threads());
  std::vector<Lookups> lookups(context_->threads());
  probes_.for_each_batch([&](unsigned worker, std::uint64_t /*number*/, std::span<const Probe> batch) {
    auto& [ids, labels, result] = lookups[worker];
    for (const Probe& probe : batch) {
      result.clear();
      if (probe.wanted == NodeText::id) {
        result.add((ids ? *ids : ids.emplace(*context_, *store_)).id(probe.node));
      } else {
        result.add((labels ? *labels : labels.emplace(*context_, *store_)).label(probe.node));
      }
      results_->push({text_of_number(big_endian(probe.number))}, {result.bytes()}, worker);
    }
  });
  results_->sort(memory_);
}

}  // namespace graphmill
