// A scan knows the ordinals of its sources but not of its targets. If memory holds them all, the arcs are renamed and
// sorted once. Otherwise they are reversed twice, and each time the sources are renamed as they become targets.
#include "results/export/ordered_arcs.hpp"

#include <algorithm>
#include <array>

#include "graphmill/sorter.hpp"
#include "io/shared_bits.hpp"
#include "store/arc_scan.hpp"
#include "store/arc_sorter.hpp"
#include "store/ids.hpp"
#include "store/transpose.hpp"

namespace graphmill {
namespace {

constexpr Wanted kAllColumns{.weights = true, .times = true};

// Tells, for nodes in ascending order, which have arcs.
class ArcProbe {
 public:
  ArcProbe(Context& context, const Adjacency& view) : scan_(context, view) {}

  bool has_arcs(Node node) {
    while (block_ == nullptr || node - block_->first_node >= block_->nodes) block_ = scan_.next();
    return !block_->of(node - block_->first_node).empty();
  }

 private:
  ArcScan scan_;
  const ArcBlock* block_ = nullptr;
};

Spool<Ordinal> find_lone_nodes(Context& context, const Store& store, const Adjacency& reversed) {
  ArcProbe out(context, store.out());
  ArcProbe in(context, reversed);
  OrdinalLookup ordinals(context, store);
  Spool<Ordinal> ascending(context);
  Sorter<std::uint64_t> lone(context, context.spare());
  for (Node node = 0; node < store.info().nodes; ++node) {
    if (!out.has_arcs(node) && !in.has_arcs(node)) lone.push(static_cast<std::uint32_t>(ordinals(node)));
  }
  for (lone.sort(); !lone.empty(); lone.pop()) ascending.push(Ordinal{static_cast<std::uint32_t>(lone.front())});
  ascending.finish();
  return ascending;
}

OrderedArcs order_by_reversing(Context& context, const Store& store) {
  const Transposition renaming{.ordinals_from = &store};
  const auto reversed = transpose_in_scratch(context, store.out(), renaming);
  Spool<Ordinal> lone_nodes = find_lone_nodes(context, store, *reversed);
  return {transpose_in_scratch(context, *reversed, renaming), std::move(lone_nodes)};
}

// Every node's ordinal, and a bit for each ordinal that says whether it has been met at an arc.
class Renamer {
 public:
  static std::uint64_t bytes(std::uint64_t nodes) { return nodes * sizeof(Ordinal) + nodes / 8; }

  Renamer(Context& context, const Store& store, UndirectedEdges undirected)
      : every_arc_(store.info().directed || undirected == UndirectedEdges::twice),
        ordinals_(context.budget(), store.info().nodes),
        met_(context.budget(), store.info().nodes / 64 + 1) {
    OrdinalLookup(context, store).read(0, ordinals_.span());
  }

  void send(const ArcBlock& block, ArcSorter& sorter, unsigned worker) const {
    constexpr std::size_t kBatch = 512;
    std::array<Node, kBatch> sources;
    std::array<Node, kBatch> targets;
    std::array<double, kBatch> weights;
    std::array<double, kBatch> times;
    constexpr std::uint32_t kArcsAhead = 32;
    const std::uint32_t last_arc = block.arcs() - 1;
    std::size_t count = 0;
    const auto flush = [&] {
      for (std::size_t i = 0; i < count; ++i) set_shared_bit(met_.data(), targets[i]);
      sorter.add(worker, {{sources.data(), count},
                          {targets.data(), count},
                          {weights.data(), block.weights != nullptr ? count : 0},
                          {times.data(), block.times != nullptr ? count : 0}});
      count = 0;
    };
    for (std::uint32_t i = 0; i < block.nodes; ++i) {
      const auto source = static_cast<Node>(ordinals_[block.first_node + i]);
      if (!block.of(i).empty()) set_shared_bit(met_.data(), source);
      for (std::uint32_t arc = block.starts[i]; arc < block.starts[i + 1]; ++arc) {
        __builtin_prefetch(ordinals_.data() + block.targets[std::min(arc + kArcsAhead, last_arc)]);
        sources[count] = source;
        targets[count] = static_cast<Node>(ordinals_[block.targets[arc]]);
        weights[count] = block.weight(arc);
        times[count] = block.time(arc);
        count += every_arc_ || source <= targets[count] ? 1U : 0U;
        if (count == kBatch) flush();
      }
    }
    flush();
  }

  void list_lone_nodes(Spool<Ordinal>& lone) const {
    for (Node ordinal = 0; ordinal < ordinals_.size(); ++ordinal) {
      if ((met_[ordinal / 64] >> ordinal % 64 & 1U) == 0) lone.push(Ordinal{ordinal});
    }
    lone.finish();
  }

 private:
  bool every_arc_;
  Buffer<Ordinal> ordinals_;
  Buffer<std::uint64_t> met_;
};

OrderedArcs order_by_table(Context& context, const Store& store, UndirectedEdges undirected, std::size_t for_scans) {
  const Adjacency& out = store.out();
  context.phase("derive", "edges", out.arcs() + store.info().edges);
  const std::size_t memory = context.spare();
  OrderedArcs ordered{nullptr, Spool<Ordinal>(context)};
  auto renamer = std::make_unique<const Renamer>(context, store, undirected);
  ArcSorter sorter(context, context.spare() - std::min(context.spare(), for_scans),
                   {.nodes = out.nodes(), .weighted = out.has(kWeights), .timed = out.has(kTimes)});
  for_each_block(context, out, kAllColumns, [&](unsigned worker, const ArcBlock& block) {
    renamer->send(block, sorter, worker);
    context.advance(block.arcs());
  });
  renamer->list_lone_nodes(ordered.lone_nodes);
  renamer.reset();
  StagedFolder staged(context);
  const ViewRecord record = sorter.write(staged, View::in, Duplicates::keep, memory);
  const Folder folder = staged.open();
  ordered.view = std::make_shared<const Adjacency>(StoredFolder::of_scratch(folder), View::in, out.nodes(), record);
  return ordered;
}

}  // namespace

OrderedArcs order_arcs(Context& context, const Store& store, UndirectedEdges undirected) {
  const std::size_t for_scans = context.threads() * arc_scan_bytes(store.out(), kAllColumns);
  // A sort in a fifth of the memory is still quicker than two.
  const bool fits = Renamer::bytes(store.info().nodes) + for_scans <= context.spare() / 5 * 4;
  return fits ? order_by_table(context, store, undirected, for_scans) : order_by_reversing(context, store);
}

}  // namespace graphmill
