// When one graph has most of the arcs, most of its nodes stay in their class, and so keep their order. The arcs among
// those are sorted already. Only the others go through a sort, and are merged with them on the way out.
#include "import/graph_merge.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <vector>

#include "graphmill/error.hpp"
#include "import/joined_arcs.hpp"
#include "import/labelling.hpp"
#include "import/merged_ids.hpp"
#include "import/preflight.hpp"
#include "import/shift_map.hpp"
#include "store/arc_batcher.hpp"

namespace graphmill {
namespace {

// The sorter's output is merged in by one thread at a time, which suits only a small part of the arcs.
constexpr std::uint64_t kArcsPerAddedArc = 4;

class ArcMerge {
 public:
  ArcMerge(Context& context, std::span<const MergeInput> inputs, Manifest& manifest)
      : context_(context),
        inputs_(inputs),
        manifest_(manifest),
        largest_(*std::ranges::max_element(inputs, {},
                                           [](const MergeInput& input) { return input.graph.store().out().arcs(); })),
        view_(largest_.graph.store().out()),
        shape_{manifest.ids.nodes, inputs.back().graph.info().weighted, inputs.back().graph.info().timed} {
    for (const MergeInput& input : inputs) arcs_ += input.graph.store().out().arcs();
  }

  void run(StagedFolder& folder, Duplicates duplicates) {
    const std::size_t joining = joining_bytes(context_, view_, kAllColumns);
    const std::size_t merging = ArcSorter::merging_bytes(context_, shape_) +
                                KeptArcs::bytes(context_, view_, kAllColumns) +
                                context_.threads() * kMaxBlockArcs * sizeof(Node);
    context_.phase("translate", "arcs", arcs_);
    map_largest(std::max(joining, merging + ArcSorter::writing_bytes(context_, shape_)));

    const std::size_t writing_memory = spare_after(context_, map_ ? merging : 0);
    const auto [scans, for_join, for_sort] = plan_memory(context_, {{.least = joining}, {.weight = 1}, {.weight = 1}});
    ArcSorter sorter(context_, for_sort, shape_);
    sort_unordered(sorter, for_join);

    context_.phase("sort", "arcs", arcs_);
    manifest_.out = map_ ? write_with_largest(sorter, folder, duplicates, writing_memory)
                         : sorter.write(folder, View::out, duplicates, writing_memory);
    map_.reset();
    manifest_.remainders = sorter.write_remainders(folder);
    count_merged();
  }

 private:
  // The map may have two thirds of what `fixed` bytes leave.
  void map_largest(std::size_t fixed) {
    if ((arcs_ - view_.arcs()) * kArcsPerAddedArc > arcs_) return;
    map_ = ShiftMap::make(context_, largest_.numbers.value(), largest_.graph.store().ids().record, manifest_.ids,
                          spare_after(context_, fixed) / 3 * 2);
  }

  void sort_unordered(ArcSorter& sorter, std::size_t memory) {
    ArcBatcher batcher(context_, sorter);
    const auto add = [&](unsigned worker, Node source, Node target, double weight, double time) {
      batcher.add(worker, source, target, weight, time);
    };
    const auto add_remainder = [&](unsigned worker, Node source, Node target, double weight, double time) {
      ++(source == target ? loop_remainders_ : arc_remainders_);
      add(worker, source, target, weight, time);
    };
    for (const MergeInput& input : inputs_) {
      if (map_ && &input == &largest_) {
        sort_moved(*map_, batcher);
      } else {
        renumber_arcs(context_, input.graph.store().out(), input.filter, input.numbers.value(), memory, add);
      }
      if (const Adjacency* remainders = input.graph.store().remainders()) {
        renumber_arcs(context_, *remainders, input.filter, input.numbers.value(), memory, add_remainder);
      }
    }
    batcher.flush();
  }

  void sort_moved(const ShiftMap& map, ArcBatcher& batcher) {
    KeptArcs arcs(context_, view_, largest_.filter, kAllColumns);
    arcs.for_each([&](unsigned worker, const KeptArcs::Block& kept) {
      const auto [block, sources] = kept;
      for (std::uint32_t arc = 0; arc < sources.size(); ++arc) {
        if (sources[arc] == kNoNode || (!map.moves(sources[arc]) && !map.moves(block.targets[arc]))) continue;
        const Node source = map(sources[arc]);
        const Node target = map(block.targets[arc]);
        if (source != kNoNode && target != kNoNode)
          batcher.add(worker, source, target, block.weight(arc), block.time(arc));
      }
    });
  }

  ViewRecord write_with_largest(ArcSorter& sorter, StagedFolder& folder, Duplicates duplicates, std::size_t memory) {
    const ShiftMap& map = map_.value();
    KeptArcs arcs(context_, view_, largest_.filter, kAllColumns);
    const Buffer<Node> buffers(context_.budget(), std::size_t{context_.threads()} * kMaxBlockArcs);
    const auto read = [&](unsigned worker, std::uint64_t number) {
      const KeptArcs::Block block = arcs.read(worker, number);
      Node* const targets = &buffers[std::size_t{worker} * kMaxBlockArcs];
      map.translate_staying({block.arcs.targets, block.sources.size()}, targets);
      for (std::uint32_t i = 0; i < block.arcs.nodes; ++i) {
        const Node number_now = map.unless_moved(block.arcs.first_node + i);
        for (std::uint32_t arc = block.arcs.starts[i]; arc < block.arcs.starts[i + 1]; ++arc) {
          block.sources[arc] = block.sources[arc] == kNoNode ? kNoNode : number_now;
        }
      }
      return block.with_targets(targets);
    };
    return sorter.write(folder, View::out, duplicates, memory, {view_.blocks(), read});
  }

  // Of all the original inputs. A remainder has been merged too, but was no repeat.
  void count_merged() {
    manifest_.out.arcs_merged -= arc_remainders_;
    manifest_.out.loops_merged -= loop_remainders_;
    for (const MergeInput& input : inputs_) {
      const ViewRecord& record = input.graph.store().out().record();
      manifest_.out.arcs_merged += record.arcs_merged;
      manifest_.out.weights_lost = manifest_.out.weights_lost || record.weights_lost;
      manifest_.out.loops_merged += input.filter.drops_loops ? 0 : record.loops_merged;
      manifest_.self_loops_dropped += input.filter.drops_loops ? record.self_loops + record.loops_merged : 0;
    }
  }

  Context& context_;
  std::span<const MergeInput> inputs_;
  Manifest& manifest_;
  const MergeInput& largest_;
  const Adjacency& view_;  // the largest's
  ViewShape shape_;
  std::uint64_t arcs_ = 0;
  std::optional<ShiftMap> map_;  // of the largest, if its order is worth using
  std::atomic<std::uint64_t> arc_remainders_ = 0;
  std::atomic<std::uint64_t> loop_remainders_ = 0;
};

// A merge has no use for these, but a graph that is damaged anywhere is not to be built on.
void check_ordinals(Context& context, const IdFiles::Pair& ordinals) {
  context.phase("checksums", "bytes", ordinals.blocks.size() + ordinals.index.file().size());
  ordinals.blocks.check_whole(context);
  ordinals.index.file().check_whole(context);
}

}  // namespace

std::size_t most_merged_graphs() {
  constexpr rlim_t kFilesOfGraph = 16;
  constexpr rlim_t kMost = 4;  // each takes about 2 MiB
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  // Scratch and the new graph need as many as two graphs more.
  return std::clamp<rlim_t>(limit.rlim_cur / kFilesOfGraph, 4, kMost + 2) - 2;
}

Manifest merge_graphs(Context& context, std::span<const Graph> graphs, const Trimming& trimming, Duplicates duplicates,
                      StagedFolder& folder) {
  std::vector<MergeInput> inputs;
  for (const Claim margin = claim_margin(context); const Graph& graph : graphs) {
    inputs.push_back(trim(context, graph, trimming));
  }
  return merge_inputs(context, std::move(inputs), duplicates, folder);
}

Manifest merge_inputs(Context& context, std::vector<MergeInput> inputs, Duplicates duplicates, StagedFolder& folder) {
  const Claim margin = claim_margin(context);
  Manifest manifest;
  manifest.duplicates = duplicates;
  std::vector<Graph> graphs;
  for (const MergeInput& input : inputs) {
    const Graph& graph = graphs.emplace_back(input.graph);
    check_ordinals(context, graph.store().ids().ordinals);
    const std::string unit = manifest.reading.time_unit;
    manifest.reading = graph.info().reading;
    if (manifest.reading.time_unit.empty()) manifest.reading.time_unit = unit;
    manifest.rows_filtered += graph.info().rows_filtered;
    manifest.self_loops_dropped += graph.info().self_loops_dropped;
    manifest.bad_lines_skipped += graph.info().bad_lines_skipped;
  }
  manifest.ids = merge_ids(context, inputs, folder);
  if (manifest.ids.nodes == 0)
    throw InputError("--keep-nodes lists none of the graph's nodes, so nothing would be left");
  ArcMerge(context, inputs, manifest).run(folder, duplicates);
  inputs.clear();
  manifest.labels = write_labels(context, folder, manifest, {}, std::vector(graphs.rbegin(), graphs.rend()));
  return manifest;
}

}  // namespace graphmill
