// Numbers dense integer ids, however many there are. Marks are shuffled to a column of slots, and then the edges are,
// by target and by source.
#include "graphmill/shuffle.hpp"
#include "import/integer_edges.hpp"
#include "import/numbering.hpp"
#include "io/memory_plan.hpp"
#include "store/arc_batcher.hpp"
#include "store/half_arc.hpp"

namespace graphmill {
namespace {

struct [[gnu::packed]] Slot {
  std::uint32_t value;  // a bit for each Mark at first, and then its node's position in its class
  std::uint8_t node_class;
};

// The marks that one thread has lately sent to some slots. Where ids have locality or hubs, most marks are repeats.
class SentMarks {
 public:
  explicit SentMarks(Context& context)
      : entries_(context.budget(),
                 std::bit_floor(std::clamp<std::size_t>(context.spare() / context.threads() / 256, 1, kMostEntries))) {}

  bool is_new(Node slot, Mark mark) {
    Entry& entry = entries_[slot & (entries_.size() - 1)];
    const std::uint32_t known = entry.slot == slot ? entry.marks : 0;
    entry = {slot, known | 1U << static_cast<unsigned>(mark)};
    return entry.marks != known;
  }

 private:
  struct Entry {
    Node slot;
    std::uint32_t marks;
  };
  static constexpr std::size_t kMostEntries = 16 * kKiB;  // which stay in a core's cache

  Buffer<Entry> entries_;
};

// Rest is a HalfArc, whose end is a slot, and later a node.
template <class Rest>
class ShuffleNumbering final : public Numbering {
 public:
  ShuffleNumbering(Context& context, std::unique_ptr<IntegerEdges> edges)
      : context_(context),
        edges_(std::move(edges)),
        size_(edges_->spool().size()),
        slots_(edges_->slots().value_or(Slots{})),
        source_shift_(slots_.shift(Side::left)),
        target_shift_(slots_.shift(target_side(edges_->reading()))),
        column_(context, slots_.count) {}

  [[nodiscard]] std::uint64_t edges() const override { return size_; }

  void number(NodeWriter& ids) override {
    mark();
    write_ids(ids);
    const auto [for_targets, for_sources] = plan_memory(context_, {{.weight = 1}, {.weight = 1}});
    Shuffle<Rest> by_target(column_, for_targets);
    context_.phase("split", "edges", size_);
    edges_->spool().for_each_batch(Pass::last, [&](unsigned worker, const EdgeColumns<std::uint64_t>& edges) {
      for (std::size_t i = 0; i < edges.size(); ++i) {
        const Rest rest(static_cast<Node>(edges.sources[i] - source_shift_), edges, i);
        by_target.send(worker, static_cast<Node>(edges.targets[i] - target_shift_), rest);
      }
    });
    edges_.reset();
    context_.phase("look up");
    Shuffle<Rest>& by_source = by_source_.emplace(column_, for_sources);
    by_target.scatter(column_, [&](unsigned worker, const Slot& target, Node /*slot*/, Rest rest) {
      const Node source = rest.end();
      rest.set_end(node_in(target));
      by_source.send(worker, source, rest);
    });
  }

  void translate(const TakeArcs& take) override {
    ArcBatcher batcher(context_, [&](unsigned worker, const ArcBatch& arcs) {
      take(worker, arcs);
      context_.advance(arcs.sources.size());
    });
    by_source_.value().scatter(column_, [&](unsigned worker, const Slot& source, Node /*slot*/, Rest rest) {
      batcher.add(worker, node_in(source), rest.end(), rest.weight(), rest.time());
    });
    batcher.flush();
  }

 private:
  [[nodiscard]] Node node_in(const Slot& slot) const { return starts_[slot.node_class] + slot.value; }

  void mark() {
    context_.phase("count", "edges", size_);
    std::vector<SentMarks> sent;
    while (sent.size() < context_.threads()) sent.emplace_back(context_);
    Shuffle<Mark> marks(column_, spare_after(context_, kCursorBytes));
    const bool directed = edges_->reading().directed;
    const Marker marker(edges_->reading());
    edges_->spool().for_each_batch(Pass::keep, [&](unsigned worker, const EdgeColumns<std::uint64_t>& edges) {
      for (std::size_t i = 0; i < edges.size(); ++i) {
        const Mark mark = marker(edges.sources[i], edges.targets[i]);
        const auto target = static_cast<Node>(edges.targets[i] - target_shift_);
        if (sent[worker].is_new(target, mark)) marks.send(worker, target, mark);
        if (directed && i > 0 && edges.sources[i] == edges.sources[i - 1]) continue;
        marks.send(worker, static_cast<Node>(edges.sources[i] - source_shift_), directed ? Mark::source : mark);
      }
    });
    edges_->for_listed_nodes([&](auto listed, Side side) {
      for (const std::uint64_t id : listed) marks.send(0, static_cast<Node>(id - slots_.shift(side)), Mark::listed);
    });
    marks.scatter(column_, [](Slot& slot, Mark mark) { slot.value |= 1U << static_cast<unsigned>(mark); });
  }

  void write_ids(NodeWriter& ids) {
    context_.phase("number", "ids");
    PerClass sizes{};
    NodeEditor<Slot> editor(column_);
    for (Node i = 0; i < slots_.count; ++i) {
      Slot& slot = editor[i];
      if (slot.value == 0) continue;
      const unsigned node_class = ids.add(slots_.id_of(i), static_cast<Sketch>(slot.value), slots_.side_of(i));
      slot = {sizes[node_class]++, static_cast<std::uint8_t>(node_class)};
    }
    editor.finish();
    starts_ = class_starts(sizes);
  }

  Context& context_;
  std::unique_ptr<IntegerEdges> edges_;  // until they have been shuffled
  std::uint64_t size_;
  Slots slots_;
  std::uint64_t source_shift_;
  std::uint64_t target_shift_;
  NodeColumn<Slot> column_;
  PerClass starts_{};
  std::optional<Shuffle<Rest>> by_source_;
};

}  // namespace

bool suits_shuffle(const IntegerEdges& edges) {
  const std::optional<Slots> slots = edges.slots();
  return slots && slots->count != 0 && slots->count <= kMaxNodes;
}

std::unique_ptr<Numbering> number_by_shuffle(Context& context, std::unique_ptr<IntegerEdges> edges) {
  const Wanted reals{.weights = edges->reading().weighted, .times = edges->reading().timed};
  return with_half_arc(reals, [&]<class Rest>(Rest /*type*/) -> std::unique_ptr<Numbering> {
    return std::make_unique<ShuffleNumbering<Rest>>(context, std::move(edges));
  });
}

}  // namespace graphmill
