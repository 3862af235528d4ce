#include "import/kept_arcs.hpp"

#include <algorithm>

namespace graphmill {

ArcBatch KeptArcs::Block::with_targets(const Node* targets) const {
  const auto column = [&](const double* values) { return std::span(values, values != nullptr ? sources.size() : 0); };
  return {sources, {targets, sources.size()}, column(arcs.weights), column(arcs.times)};
}

std::size_t KeptArcs::bytes(const Context& context, const Adjacency& view, Wanted wanted) {
  return kMiB + context.threads() * (arc_scan_bytes(view, wanted) + kMaxBlockArcs * sizeof(Node));
}

KeptArcs::KeptArcs(Context& context, const Adjacency& view, const ArcFilter& filter, Wanted wanted)
    : context_(context), filter_(filter), blocks_(view.blocks()), order_(context) {
  workers_.reserve(context.threads());
  while (workers_.size() < context.threads()) {
    workers_.push_back({{context, view, wanted}, {context.budget(), kMaxBlockArcs}});
  }
  if (filter.removed) removed_.emplace(filter.removed->read());
}

KeptArcs::Block KeptArcs::read(unsigned worker, std::uint64_t number) {
  Worker& own = workers_[worker];
  own.scan.select(number, number + 1);
  const ArcBlock& arcs = *own.scan.next();
  const Block block{arcs, own.sources.span().first(arcs.arcs())};
  Node* const sources = own.sources.data();
  for (std::uint32_t i = 0; i < arcs.nodes; ++i) {
    std::fill(sources + arcs.starts[i], sources + arcs.starts[i + 1], arcs.first_node + i);
  }
  if (removed_) order_.run(number, [&] { strike_removed(block); });
  for (std::size_t arc = 0; filter_.drops_loops && arc < block.sources.size(); ++arc) {
    if (sources[arc] == arcs.targets[arc]) sources[arc] = kNoNode;
  }
  for (std::size_t arc = 0; filter_.one_arc_an_edge && arc < block.sources.size(); ++arc) {
    if (sources[arc] > arcs.targets[arc]) sources[arc] = kNoNode;
  }
  if (filter_.strike) filter_.strike(arcs, block.sources);
  return block;
}

void KeptArcs::for_each(const std::function<void(unsigned worker, const Block& block)>& take) {
  context_.for_each(blocks_, [&](unsigned worker, std::uint64_t number) {
    const Block block = read(worker, number);
    take(worker, block);
    context_.advance(block.sources.size());
  });
}

void KeptArcs::strike_removed(const Block& block) {
  if (block.sources.empty() || !removed_) return;
  const ArcBlock& arcs = block.arcs;
  const ArcEnds last{block.sources.back(), arcs.targets[block.sources.size() - 1]};
  for (auto& removed = *removed_; !removed.empty() && removed.front() <= last; removed.pop()) {
    const ArcEnds ends = removed.front();
    if (ends.source < arcs.first_node) continue;
    for (const Node& target : std::ranges::equal_range(arcs.of(ends.source - arcs.first_node), ends.target)) {
      block.sources[static_cast<std::size_t>(&target - arcs.targets)] = kNoNode;
    }
    if (ends == last) return;  // a hub's next block may have more of them
  }
}

}  // namespace graphmill
