// Numbers dense integer ids through a table in memory, with one pass over the edges to count and one to translate.
//
// A slot has only 16 bits, so that twice as many ids fit as with a table of nodes. They first hold its sketch, and
// then its class and its position among that class within its group of slots. A second, small table has the first node
// of each class in each group.
#include <vector>

#include "import/integer_edges.hpp"
#include "import/numbering.hpp"
#include "io/shared_bits.hpp"

namespace graphmill {
namespace {

constexpr unsigned kGroupBits = 12;
constexpr std::uint64_t kGroupSlots = std::uint64_t{1} << kGroupBits;
static_assert(kClasses * kGroupSlots == 1 << 16);

constexpr std::uint64_t groups_of(std::uint64_t slots) { return (slots + kGroupSlots - 1) / kGroupSlots; }

class TableNumbering final : public Numbering {
 public:
  TableNumbering(Context& context, std::unique_ptr<IntegerEdges> edges)
      : context_(context),
        edges_(std::move(edges)),
        slots_(edges_->slots().value_or(Slots{})),
        table_(context.budget(), slots_.count),
        group_starts_(context.budget(), groups_of(slots_.count)),
        seen_(context.budget(), groups_of(slots_.count) * kGroupSlots / 64) {}

  [[nodiscard]] std::uint64_t edges() const override { return edges_->spool().size(); }

  void number(NodeWriter& ids) override {
    count_all();
    context_.phase("number", "ids", slots_.count);
    PerClass sizes{};
    for (std::uint64_t group = 0; group < group_starts_.size(); ++group) {
      group_starts_[group] = sizes;
      add_each(sizes, number_group(group, ids));
    }
    const PerClass starts = class_starts(sizes);
    for (PerClass& group : group_starts_) add_each(group, starts);

    seen_ = {};
    while (nodes_.size() < context_.threads())
      nodes_.emplace_back(context_.budget(), 2 * edges_->spool().batch_edges());
  }

  void translate(const TakeArcs& take) override {
    edges_->spool().for_each_batch(Pass::last, [&](unsigned worker, const EdgeColumns<std::uint64_t>& frame) {
      const auto sources = nodes_[worker].span().first(frame.size());
      const auto targets = nodes_[worker].span().last(frame.size());
      look_up(frame.sources, slots_.shift(Side::left), sources.data());
      look_up(frame.targets, target_shift(), targets.data());
      take(worker, {sources, targets, frame.weights, frame.times});
    });
  }

 private:
  [[nodiscard]] std::uint64_t target_shift() const { return slots_.shift(target_side(edges_->reading())); }

  void count_all() {
    context_.phase("count", "edges", edges());
    edges_->spool().for_each_batch(Pass::keep, [&](unsigned, const auto& frame) { count(frame); });
    edges_->for_listed_nodes([&](auto listed, Side side) {
      for (const std::uint64_t id : listed) set_shared_bit(seen_.data(), id - slots_.shift(side));
    });
  }

  // In one loop, so that the hashing fills the waits for memory.
  void count(const EdgeColumns<std::uint64_t> edges) {
    const bool directed = edges_->reading().directed;
    const Marker marker(edges_->reading());
    const std::uint64_t from = slots_.shift(Side::left);
    const std::uint64_t to = target_shift();
    std::uint16_t* const table = table_.data();
    std::uint64_t* const seen = seen_.data();
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const std::size_t ahead = std::min(i + kSlotsAhead / 2, edges.size() - 1);
      const Sketch bit = bit_of(marker(edges.sources[i], edges.targets[i]));
      __builtin_prefetch(table + (edges.targets[ahead] - to));
      add_shared_bit(table[edges.targets[i] - to], bit);
      if (directed) {
        __builtin_prefetch(seen + (edges.sources[ahead] - from) / 64);
        set_shared_bit(seen, edges.sources[i] - from);
      } else {
        __builtin_prefetch(table + (edges.sources[ahead] - from));
        add_shared_bit(table[edges.sources[i] - from], bit);
      }
    }
  }

  // Returns how many nodes of each class the group has.
  PerClass number_group(std::uint64_t group, NodeWriter& ids) {
    PerClass sizes{};
    const std::uint64_t first = group * kGroupSlots;
    const std::uint64_t end = std::min(first + kGroupSlots, slots_.count);
    for (std::uint64_t slot = first; slot < end; ++slot) {
      if ((table_[slot] | (seen_[slot / 64] >> slot % 64 & 1)) == 0) continue;
      const unsigned node_class = ids.add(slots_.id_of(slot), table_[slot], slots_.side_of(slot));
      table_[slot] = static_cast<std::uint16_t>(node_class << kGroupBits | sizes[node_class]++);
    }
    context_.advance(end - first);
    return sizes;
  }

  void look_up(std::span<const std::uint64_t> ids, std::uint64_t shift, Node* nodes) const {
    const std::uint16_t* const table = table_.data();
    const PerClass* const starts = group_starts_.data();
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (i + kSlotsAhead < ids.size()) __builtin_prefetch(table + (ids[i + kSlotsAhead] - shift));
      const std::uint64_t slot = ids[i] - shift;
      nodes[i] = starts[slot / kGroupSlots][table[slot] >> kGroupBits] + table[slot] % kGroupSlots;
    }
  }

  Context& context_;
  std::unique_ptr<IntegerEdges> edges_;
  Slots slots_;
  Buffer<std::uint16_t> table_;
  Buffer<PerClass> group_starts_;
  Buffer<std::uint64_t> seen_;       // a bit for each slot that is a node though no arc may point to it
  std::vector<Buffer<Node>> nodes_;  // each worker's translated frame
};

}  // namespace

bool suits_table(const Context& context, const IntegerEdges& edges) {
  const std::optional<Slots> slots = edges.slots();
  if (!slots) return false;
  // The arcs are sorted beside the table, and need a fifth of the memory for their runs to be of a useful length.
  const std::uint64_t bytes = slots->count * sizeof(std::uint16_t) + groups_of(slots->count) * sizeof(PerClass);
  return bytes <= context.spare() - context.spare() / 5;
}

std::unique_ptr<Numbering> number_by_table(Context& context, std::unique_ptr<IntegerEdges> edges) {
  return std::make_unique<TableNumbering>(context, std::move(edges));
}

}  // namespace graphmill
