#include "analyses/betweenness/brandes.hpp"

namespace graphmill {
namespace {

constexpr std::uint64_t bit_of_node(Node node) { return std::uint64_t{1} << (node % 64); }

}  // namespace

Brandes::Brandes(Context& context, std::deque<PathTable>& tables, PagedArray<PathScore>& scores, std::size_t memory)
    : context_(&context),
      out_(&tables.front()),
      in_(&tables.back()),
      scores_(&scores),
      open_(context, scores.size() / 64 + 1, UsedBy::one_thread),
      found_(context, scores.size(), UsedBy::one_thread),
      begins_(context, scores.size(), UsedBy::one_thread),
      sums_(context, scores.size(), memory / 2) {
  // The levels are read and written in order, so they need no cache unless all of them fit.
  const std::size_t left = memory / 2;
  if (open_.bytes_wanted() + found_.bytes_wanted() <= left) found_.set_memory(found_.bytes_wanted());
  open_.set_memory(left);
}

void Brandes::add_paths_from(Node source) {
  found_.cursor().edit(0) = {source, WideReal::of(1)};
  open_.cursor().edit(source / 64) |= bit_of_node(source);
  auto begins = begins_.cursor();
  std::uint32_t depth = 0;
  Level level{0, 1};
  for (; level.begin != level.end; level = find_next(level)) begins.edit(depth++) = level.begin;
  while (depth-- > 0) {
    level = {begins[depth], level.begin};
    settle(level, depth > 0);
    // With this level settled, an open node that has an arc into it can only be in the level before.
    if (depth > 1) send<true>(level, *in_);
  }
}

Brandes::Level Brandes::find_next(Level level) {
  send<false>(level, *out_);
  auto open = open_.cursor();
  auto found = found_.cursor();
  Level next{level.end, level.end};
  sums_.drain([&](Node node, const WideReal& paths) {
    if ((open[node / 64] & bit_of_node(node)) != 0) return;
    open.edit(node / 64) |= bit_of_node(node);
    found.edit(next.end++) = {node, paths};
  });
  return next;
}

void Brandes::settle(Level level, bool scored) {
  auto open = open_.cursor();
  auto found = found_.cursor();
  auto scores = scores_->cursor();
  const auto settle_next = [&](double dependency) {
    NodeTerm& entry = found.edit(level.begin++);
    entry = {entry.node, (1 + dependency) / entry.value()};
    open.edit(entry.node / 64) &= ~bit_of_node(entry.node);
    if (scored && dependency != 0) scores.edit(entry.node).add(dependency);
  };
  sums_.drain([&](Node node, const WideReal& sum) {
    while (level.begin != level.end && found[level.begin].node < node) settle_next(0);
    if (level.begin != level.end && found[level.begin].node == node) settle_next(found[level.begin].value() * sum);
  });
  while (level.begin != level.end) settle_next(0);
}

template <bool ToOpen>
void Brandes::send(Level level, ArcTable<Node>& table) {
  context_->check();
  auto arcs = table.cursor();
  auto found = found_.cursor();
  auto open = open_.cursor();
  // Unless the bits are in memory, every arc carries a term, and those that are not wanted are dropped on arrival.
  const std::uint64_t* const bits = open_.in_memory() ? &open[0] : nullptr;
  for (std::uint32_t i = level.begin; i < level.end; ++i) {
    const WideReal term = found[i].value();
    const WideSum digits(term);
    arcs.for_each(arcs.range(found[i].node), [&](Node target) {
      if (bits == nullptr || ((bits[target / 64] & bit_of_node(target)) != 0) == ToOpen)
        sums_.add(target, term, digits);
    });
  }
}

}  // namespace graphmill
