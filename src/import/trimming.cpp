#include "import/trimming.hpp"

#include "import/class_streams.hpp"
#include "import/id_cursor.hpp"
#include "import/renumbered_arcs.hpp"
#include "import/sketch_file.hpp"
#include "io/shared_bits.hpp"
#include "sort/sorter.hpp"

namespace graphmill {
namespace {

// The number in `to` of each node of `from`, or kNoNode.
Spool<Node> match_nodes(Context& context, const Store& from, const Store& to) {
  ClassStreams<Node> numbers(context);
  with_id_type(from, [&]<class Id>(Id) {
    IdCursor<Id> found(context, to);
    for (IdCursor<Id> ids(context, from); !ids.empty(); ids.pop()) {
      numbers.put(ids.node_class(), found.seek(ids.key()) ? found.node() : kNoNode);
    }
  });
  return numbers.in_node_order([](Node node) { return node; });
}

std::optional<Spool<std::uint64_t>> find_removed(Context& context, const Store& store, const Store& list) {
  context.phase("remove", "arcs", list.out().arcs());
  const Spool<Node> numbers = match_nodes(context, list, store);
  const std::size_t memory = spare_besides(context, renumbering_bytes(context, list.out())) / 2;
  Sorter<std::uint64_t> sorter(context, memory, context.threads());
  renumber_arcs(context, list.out(), {}, numbers, memory,
                [&](unsigned worker, Node source, Node target, double, double) {
                  sorter.push(join_halves(source, target), worker);
                });
  sorter.sort();
  if (sorter.empty()) return std::nullopt;
  Spool<std::uint64_t> removed(context);
  for (; !sorter.empty(); sorter.pop()) removed.push(sorter.front());
  removed.finish();
  return removed;
}

// A visitor for ArcJoin.
class Sketcher {
 public:
  // Words are in halves, so that neither has padding.
  struct Value {
    std::uint32_t high;
    std::uint32_t low;
    Sketch sketch;
    std::uint16_t kept;
  };
  struct Record {
    Node node;
    std::uint32_t high;
    std::uint32_t low;
  };

  Sketcher(const Store& store, ClassStreams<Sketch>& sketches)
      : marker_(store.info().reading), unwritten_(store.ids().record.class_sizes), sketches_(sketches) {}

  static bool make(const Value& source, const ArcBlock& block, std::uint32_t arc, Record& record) {
    record = {block.targets[arc], source.high, source.low};
    return source.kept != 0;
  }
  void take(unsigned /*worker*/, const Record& record, Value& target) const {
    add_shared_bit(target.sketch,
                   bit_of(marker_(join_halves(record.high, record.low), join_halves(target.high, target.low))));
  }
  void end_window(std::span<const Value> values) {
    for (const Value& value : values) {
      while (unwritten_[class_] == 0) --class_;
      --unwritten_[class_];
      sketches_.put(class_, value.sketch);
    }
  }

 private:
  Marker marker_;
  std::array<std::uint64_t, kClasses> unwritten_;
  unsigned class_ = kClasses - 1;
  ClassStreams<Sketch>& sketches_;
};

Spool<Sketcher::Value> list_words(Context& context, const Store& store, const std::optional<Graph>& kept_nodes) {
  ClassStreams<Sketcher::Value> values(context);
  with_id_type(store, [&]<class Id>(Id) {
    std::optional<IdCursor<Id>> kept;
    if (kept_nodes) kept.emplace(context, kept_nodes->store());
    for (IdCursor<Id> ids(context, store); !ids.empty(); ids.pop()) {
      const std::uint64_t word = word_for(ids.key().second);
      const std::uint16_t stays = !kept || kept->seek(ids.key()) ? 1 : 0;
      values.put(ids.node_class(), {high_half(word), low_half(word), 0, stays});
    }
  });
  return values.in_node_order([](const Sketcher::Value& value) { return value; });
}

}  // namespace

ArcFilter filter_for(Context& context, const Store& store, const Trimming& trimming) {
  return {
      .removed = trimming.removed_edges ? find_removed(context, store, trimming.removed_edges->store()) : std::nullopt,
      .drops_loops = trimming.drops_loops && store.info().self_loops != 0};
}

StoredFile sketch_again(Context& context, const Store& store, const ArcFilter& filter, const Trimming& trimming) {
  context.phase("count", "arcs", store.out().arcs());
  ClassStreams<Sketch> sketches(context);
  {
    const Spool<Sketcher::Value> values = list_words(context, store, trimming.kept_nodes);
    Sketcher sketcher(store, sketches);
    const std::size_t memory = spare_besides(context, ArcJoin<Sketcher>::bytes(context, store.out(), {}) + kMiB);
    ArcJoin(context, values, memory, sketcher).run(store.out(), filter, {});
  }
  sketches.finish();

  StagedFolder folder(context);
  SketchWriter writer(context, folder);
  IdScan ids(context, store);
  while (const IdBlock* block = ids.next_block()) {
    for (std::uint32_t i = 0; i < block->count; ++i) writer.add(sketches.get(block->classes[i]));
  }
  const std::array files{writer.finish()};
  return {StoredFolder::of_scratch(folder.open()), files, kSketchesName};
}

}  // namespace graphmill
