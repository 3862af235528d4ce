#include "import/kept_arcs.hpp"

#include <algorithm>

#include "sort/keys.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kBatchedArcs = 1024;

}  // namespace

ArcBatch KeptArcs::Block::with_targets(const Node* targets) const {
  const auto column = [&](const double* values) { return std::span(values, values != nullptr ? sources.size() : 0); };
  return {sources, {targets, sources.size()}, column(arcs.weights), column(arcs.times)};
}

std::size_t KeptArcs::bytes(const Context& context, const Adjacency& view, Wanted wanted) {
  return kMiB + context.threads() * (arc_scan_bytes(view, wanted) + kMaxBlockArcs * sizeof(Node));
}

KeptArcs::KeptArcs(Context& context, const Adjacency& view, const ArcFilter& filter, Wanted wanted)
    : drops_loops_(filter.drops_loops), order_(context) {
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
  for (std::size_t arc = 0; drops_loops_ && arc < block.sources.size(); ++arc) {
    if (sources[arc] == arcs.targets[arc]) sources[arc] = kNoNode;
  }
  return block;
}

void KeptArcs::strike_removed(const Block& block) {
  if (block.sources.empty() || !removed_) return;
  const ArcBlock& arcs = block.arcs;
  const std::uint64_t last = join_halves(block.sources.back(), arcs.targets[block.sources.size() - 1]);
  for (auto& removed = *removed_; !removed.empty() && removed.front() <= last; removed.pop()) {
    const std::uint64_t ends = removed.front();
    if (high_half(ends) < arcs.first_node) continue;
    for (const Node& target : std::ranges::equal_range(arcs.of(high_half(ends) - arcs.first_node), low_half(ends))) {
      block.sources[static_cast<std::size_t>(&target - arcs.targets)] = kNoNode;
    }
    if (ends == last) return;  // a hub's next block may have more of them
  }
}

ArcBatcher::ArcBatcher(Context& context, ArcSorter& sorter, unsigned worker)
    : sorter_(&sorter),
      worker_(worker),
      sources_(context.budget(), kBatchedArcs),
      targets_(context.budget(), kBatchedArcs),
      weights_(context.budget(), kBatchedArcs),
      times_(context.budget(), kBatchedArcs) {}

void ArcBatcher::flush() {
  const std::size_t count = std::exchange(count_, 0);
  sorter_->add(worker_, {sources_.span().first(count), targets_.span().first(count), weights_.span().first(count),
                         times_.span().first(count)});
}

}  // namespace graphmill
