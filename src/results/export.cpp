// Writes a graph's edges in id order, so that equal graphs give equal text however their nodes are numbered.
//
// A scan knows the ordinals of its sources but not of its targets. So the arcs are reversed twice, and each time the
// sources are renamed to ordinals as they become targets.
#include <array>

#include "graphmill/graph.hpp"
#include "output/graph_writer.hpp"
#include "results/row_translator.hpp"
#include "sort/key_sorter.hpp"
#include "store/arc_scan.hpp"
#include "store/ids.hpp"
#include "store/transpose.hpp"

namespace graphmill {
namespace {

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

void export_lone_nodes(Context& context, const Store& store, const Adjacency& reversed, GraphWriter& writer) {
  ArcProbe out(context, store.out());
  ArcProbe in(context, reversed);
  OrdinalLookup ordinals(context, store);
  IdLookup ids(context, store);
  KeySorter<std::uint64_t> lone(context, context.spare());
  for (Node node = 0; node < store.info().nodes; ++node) {
    if (!out.has_arcs(node) && !in.has_arcs(node)) lone.push(static_cast<std::uint32_t>(ordinals(node)));
  }
  for (lone.sort(); !lone.empty(); lone.pop()) {
    writer.lone_node(ids.id(Ordinal{static_cast<std::uint32_t>(lone.front())}));
  }
}

// The nodes of `by_ordinal` are ordinals.
void export_edges(Context& context, const Store& store, const Adjacency& by_ordinal, GraphWriter& writer) {
  context.phase("write", "edges", by_ordinal.arcs());
  RowCallback sink([&](std::span<const Value> row) {
    writer.edge(row[0], row[1], std::get<double>(row[2]), std::get<double>(row[3]));
  });
  ArcScan scan(context, by_ordinal, {.weights = true, .times = true});
  RowTranslator translator(context, store, context.spare(), {"source", "target", "weight", "time"}, sink);
  while (const ArcBlock* block = scan.next()) {
    for (std::uint32_t i = 0; i < block->nodes; ++i) {
      const Ordinal source{block->first_node + i};
      for (std::uint32_t arc = block->starts[i]; arc < block->starts[i + 1]; ++arc) {
        const Ordinal target{block->targets[arc]};
        if (!store.info().directed && target < source) continue;
        translator.add(std::array<Cell, 4>{source, target, block->weights != nullptr ? block->weights[arc] : 1,
                                           block->times != nullptr ? block->times[arc] : 0});
      }
    }
    context.advance(block->arcs());
  }
  translator.finish();
}

// Whether an import would merge some edges unless told not to. Those that differ in time stay apart anyway, but it
// does no harm to say so of them too.
bool has_repeats(const Store& store) { return store.out().record().repeats_kept != 0; }

}  // namespace

Stats export_graph(const Graph& graph, const std::filesystem::path& path, const Settings& settings) {
  const Store& store = graph.store();
  Context context(settings, store.path(), store.info().bytes);
  GraphWriter writer(context, path, store.info(), has_repeats(store));
  const Transposition renaming{.ordinals_from = &store};
  auto view = transpose_in_scratch(context, store.out(), renaming);
  export_lone_nodes(context, store, *view, writer);
  view = transpose_in_scratch(context, *view, renaming);
  export_edges(context, store, *view, writer);
  writer.finish();
  return context.finish();
}

}  // namespace graphmill
