#include "analyses/matching/sides.hpp"

#include <fmt/format.h>

#include <mutex>

#include "external/sparse_shuffle.hpp"
#include "graphmill/error.hpp"
#include "scaffold/node_name.hpp"
#include "scaffold/sorted_edges.hpp"
#include "store/arc_scan.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

constexpr std::uint64_t kMatchArcsAReport = 1 << 16;

struct Reached {
  Node to;
};

[[noreturn]] void refuse_odd_cycle(Job& job, Ordinal ordinal, std::string_view fault) {
  throw InputError(fmt::format(
      "matching needs a bipartite graph, and node {} {}; if sources and targets are different kinds of things, import "
      "with --bipartite",
      name_of_node(job, ordinal), fault));
}

Ordinal least_looped_node(Job& job) {
  OrdinalLookup ordinals(job.context(), job.store());
  Ordinal least = kNoOrdinal;
  ArcScan scan(job.context(), job.store().out());
  while (const ArcBlock* block = scan.next()) {
    for (std::uint32_t i = 0; i < block->nodes; ++i) {
      const Node node = block->first_node + i;
      if (std::ranges::binary_search(block->of(i), node)) least = std::min(least, ordinals(node));
    }
  }
  return least;
}

void fill_both_ways(Job& job, MatchTable& table, const LocalityOrder& order) {
  job.context().phase("sort", "edges", 3 * job.info().edges);
  using Arc = std::array<Node, 2>;
  auto arcs =
      edges_to_sort<Arc>(job, order.positions(), {}, [](Sorter<Arc>& sorter, unsigned worker, const auto& edge) {
        sorter.push({edge.source, edge.target}, worker);
        sorter.push({edge.target, edge.source}, worker);
      });
  arcs.sort();
  table.fill([&](const auto& add) {
    std::uint64_t count = 0;
    for (Arc last{}; !arcs.empty(); arcs.pop()) {
      if (std::exchange(last, arcs.front()) != arcs.front()) add(last[0], last[1]);
      if (++count % kMatchArcsAReport == 0) job.context().advance(kMatchArcsAReport);
    }
  });
}

// Gives `side` to one level of a search. A node that has the other side is joined to a node of its own level, and the
// paths back from those two close an odd cycle. Returns the least such node, or kNoNode.
Node colour_level(Context& context, MatchTable& table, SparseShuffle<Reached>& level, MatchSide side) {
  std::mutex mutex;
  Node least_odd = kNoNode;
  level.deliver([&](unsigned worker, Inbox<Reached>& inbox) {
    auto graph = table.cursor();
    std::uint64_t coloured = 0;
    for (Node node = inbox.node(); node != kNoNode; inbox.skip(node), node = inbox.node()) {
      if (graph.state(node).side == MatchSide::unknown) {
        graph.edit_state(node) = {kNoNode, side};
        graph.for_each(graph.range(node), [&](Node next) { level.send(worker, {next}); });
        ++coloured;
      } else if (graph.state(node).side != side) {
        const std::scoped_lock lock(mutex);
        least_odd = std::min(least_odd, node);
      }
    }
    context.advance(coloured);
  });
  return least_odd;
}

// Returns a node on an odd cycle, or kNoNode.
Node find_sides(Job& job, MatchTable& table) {
  Context& context = job.context();
  context.phase("sides", "nodes", job.nodes());
  // Under half, since arrays that come into memory stay there, and the heights will need it more.
  // Two levels' messages are in memory at once.
  const auto [cursor, arrays, levels] = plan_memory(context, {{.least = kCursorBytes}, {.weight = 1}, {.weight = 2}});
  share_memory(arrays, {&table.records, &table.arcs});
  SparseShuffle<Reached> level(context, levels / 3);
  auto roots = table.records.cursor();
  for (Node root = 0; root < job.nodes(); ++root) {
    if (roots[root].state.side != MatchSide::unknown) continue;
    level.send(0, {root});
    for (bool left = true; !level.empty(); left = !left) {
      const Node odd = colour_level(context, table, level, left ? MatchSide::left : MatchSide::right);
      if (odd != kNoNode) return odd;
    }
  }
  return kNoNode;
}

}  // namespace

void fill_with_sides(Job& job, MatchTable& table, LocalityOrder& order) {
  if (job.info().self_loops > 0)
    refuse_odd_cycle(job, least_looped_node(job), "has a self-loop, an odd cycle that --drop-self-loops leaves out");
  fill_both_ways(job, table, order);
  if (is_long(job.context(), job.nodes(), neighbours_in(table))) {
    order.localise(neighbours_in(table));
    fill_both_ways(job, table, order);
  }
  const NodeColumn<LocalityOrder::Occupant> occupants = order.occupants();
  NodeReader<LocalityOrder::Occupant> occupant_at(occupants);
  if (!job.info().bipartite) {
    if (const Node odd = find_sides(job, table); odd != kNoNode)
      refuse_odd_cycle(job, occupant_at[odd].ordinal, "is on an odd cycle");
    table.records.set_memory(0);
    table.arcs.set_memory(0);
    return;
  }
  auto graph = table.cursor();
  for (Node node = 0; node < job.nodes(); ++node) {
    const bool left = static_cast<Node>(occupant_at[node].ordinal) < job.store().ids().record.left_nodes;
    graph.edit_state(node) = {kNoNode, left ? MatchSide::left : MatchSide::right};
  }
}

}  // namespace graphmill
