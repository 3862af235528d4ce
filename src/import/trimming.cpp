#include "import/trimming.hpp"

#include "graphmill/sorter.hpp"
#include "import/class_streams.hpp"
#include "import/id_cursor.hpp"
#include "import/joined_arcs.hpp"
#include "import/resketch.hpp"

namespace graphmill {
namespace {

// The number in `to` of each node of `from`, or kNoNode.
NodeColumn<Node> match_nodes(Context& context, const Store& from, const Store& to) {
  ClassStreams<Node> numbers(context);
  with_id_type(from, [&]<class Id>(Id) {
    IdCursor<Id> found(context, to);
    for (IdCursor<Id> ids(context, from); !ids.empty(); ids.pop()) {
      numbers.put(ids.node_class(), found.seek(ids.key()) ? found.node() : kNoNode);
    }
  });
  return numbers.to_column();
}

std::optional<Spool<ArcEnds>> find_removed(Context& context, const Store& store, const Store& list) {
  context.phase("remove", "arcs", list.out().arcs());
  const NodeColumn<Node> numbers = match_nodes(context, list, store);
  const auto [scans, for_join, for_sort] =
      plan_memory(context, {{.least = joining_bytes(context, list.out(), kAllColumns)}, {.weight = 1}, {.weight = 1}});
  Sorter<ArcEnds> sorter(context, for_sort, context.threads());
  renumber_arcs(context, list.out(), {}, numbers, for_join,
                [&](unsigned worker, Node source, Node target, double, double) {
                  sorter.push({source, target}, worker);
                });
  sorter.sort();
  if (sorter.empty()) return std::nullopt;
  Spool<ArcEnds> removed(context);
  for (; !sorter.empty(); sorter.pop()) removed.push(sorter.front());
  removed.finish();
  return removed;
}

NodeColumn<Sketch> sketch_again(Context& context, const MergeInput& input) {
  const Store& store = input.graph.store();
  ClassStreams<SketchedNode> words(context);
  with_id_type(store, [&]<class Id>(Id) {
    for (IdCursor<Id> ids(context, store); !ids.empty(); ids.pop()) {
      words.put(ids.node_class(), {word_for(ids.key().second)});
    }
  });
  NodeColumn<SketchedNode> nodes = words.to_column();
  if (input.kept) nodes.update([](SketchedNode& node, Node kept) { node.kept = kept != kNoNode; }, *input.kept);
  return sketch_arcs(context, store.out(), input.filter, nodes, {store.info().reading});
}

}  // namespace

MergeInput trim(Context& context, const Graph& graph, const Trimming& trimming) {
  const Store& store = graph.store();
  MergeInput input{graph, {.drops_loops = trimming.drops_loops && store.info().self_loops != 0}};
  if (trimming.removed_edges) input.filter.removed = find_removed(context, store, trimming.removed_edges->store());
  if (trimming.kept_nodes) input.kept = match_nodes(context, store, trimming.kept_nodes->store());
  if (!store.ids().sketches || !input.filter.passes_all() || input.kept) input.sketches = sketch_again(context, input);
  return input;
}

}  // namespace graphmill
