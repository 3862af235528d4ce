#include "store/transpose.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "store/arc_scan.hpp"
#include "store/arc_sorter.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

// Gathers one thread's reversed arcs into batches.
class Reverser {
 public:
  Reverser(Context& context, const Transposition& how) : how_(how), claim_(context.budget(), sizeof *this) {
    if (how.ordinals_from != nullptr) ordinals_.emplace(context, *how.ordinals_from);
  }

  void add(const ArcBlock& block, ArcSorter& sorter, unsigned worker) {
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < block.nodes; ++i) {
      const Node node = block.first_node + i;
      const Node renamed = ordinals_ ? static_cast<Node>((*ordinals_)(node)) : node;
      for (std::uint32_t arc = block.starts[i]; arc < block.starts[i + 1]; ++arc) {
        if (how_.simplify && block.targets[arc] == node) continue;
        sources_[count] = block.targets[arc];
        targets_[count] = renamed;
        if (block.weights != nullptr) weights_[count] = block.weights[arc];
        if (block.times != nullptr) times_[count] = block.times[arc];
        if (++count == kBatch) send(std::exchange(count, 0), block, sorter, worker);
      }
    }
    send(count, block, sorter, worker);
  }

 private:
  static constexpr std::size_t kBatch = 1024;

  void send(std::size_t count, const ArcBlock& block, ArcSorter& sorter, unsigned worker) const {
    const ArcBatch batch{{sources_.data(), count},
                         {targets_.data(), count},
                         {weights_.data(), block.weights != nullptr ? count : 0},
                         {times_.data(), block.times != nullptr ? count : 0}};
    if (how_.both_ways) {
      sorter.add_both_ways(worker, batch);
    } else {
      sorter.add(worker, batch);
    }
  }

  Transposition how_;
  Claim claim_;
  std::optional<OrdinalLookup> ordinals_;
  std::array<Node, kBatch> sources_{};
  std::array<Node, kBatch> targets_{};
  std::array<double, kBatch> weights_{};
  std::array<double, kBatch> times_{};
};

}  // namespace

void require_scratch_to_sort(Context& context, const Adjacency& view) {
  // Sorted runs take more than the view does, unless memory holds them.
  const std::uint64_t stored = view.stored(kArcs).size();
  if (stored > context.spare()) context.require_scratch((stored - context.spare()) / 2);
}

ViewRecord transpose(Context& context, const Adjacency& from, const Transposition& how, StagedFolder& folder,
                     View view) {
  const std::uint64_t arcs_kept = from.arcs() - (how.simplify ? from.record().self_loops : 0);
  context.phase("derive", "edges", from.arcs() + arcs_kept * (how.both_ways ? 2 : 1));
  const Wanted wanted{.weights = from.has(kWeights), .times = from.has(kTimes) && !how.simplify};
  const std::size_t memory = context.spare();
  require_scratch_to_sort(context, from);

  std::vector<Reverser> reversers;
  reversers.reserve(context.threads());
  for (unsigned worker = 0; worker < context.threads(); ++worker) reversers.emplace_back(context, how);
  const std::size_t for_scans = std::min(context.spare(), context.threads() * arc_scan_bytes(from, wanted));
  ArcSorter sorter(context, context.spare() - for_scans, {from.nodes(), wanted.weights, wanted.times});
  for_each_block(context, from, wanted, [&](unsigned worker, const ArcBlock& block) {
    reversers[worker].add(block, sorter, worker);
    context.advance(block.arcs());
  });
  reversers.clear();
  return sorter.write(folder, view, how.simplify ? Duplicates::min : Duplicates::keep, memory);
}

std::shared_ptr<const Adjacency> transpose_in_scratch(Context& context, const Adjacency& from,
                                                      const Transposition& how) {
  return view_in_scratch(
      context, from.nodes(), how.simplify ? View::simple : View::in,
      [&](StagedFolder& folder, View files) { return transpose(context, from, how, folder, files); });
}

std::shared_ptr<const Adjacency> view_in_scratch(Context& context, std::uint64_t nodes, View files,
                                                 const WriteView& write) {
  StagedFolder staged(context);
  const ViewRecord record = write(staged, files);
  const Folder folder = staged.open();
  return std::make_shared<const Adjacency>(StoredFolder::of_scratch(folder), files, nodes, record);
}

}  // namespace graphmill
