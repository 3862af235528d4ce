#include "analyses/matching/sides.hpp"

#include <mutex>

#include "engine/mailbox.hpp"
#include "graphmill/error.hpp"
#include "passes/edges_by_id.hpp"
#include "passes/node_name.hpp"
#include "store/arc_scan.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

constexpr std::uint64_t kMatchArcsAReport = 1 << 16;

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

void fill_both_ways(Job& job, MatchTable& table, const Patches& patches) {
  job.context().phase("sort", "edges", 3 * job.info().edges);
  auto arcs = edges_by_id<std::uint64_t>(job, {}, [](auto& sorter, unsigned worker, const RelabelledEdge& edge) {
    sorter.push(join_halves(edge.source, edge.target), worker);
    sorter.push(join_halves(edge.target, edge.source), worker);
  });
  arcs = patches.to_places(std::move(arcs));
  arcs.sort();
  table.fill([&](const auto& add) {
    for (std::uint64_t last = 0, count = 0; !arcs.empty(); arcs.pop()) {
      if (std::exchange(last, arcs.front()) != arcs.front()) add(high_half(last), low_half(last));
      if (++count % kMatchArcsAReport == 0) job.context().advance(kMatchArcsAReport);
    }
  });
}

// Gives `side` to one level of a search. A node that has the other side is joined to a node of its own level, and the
// paths back from those two close an odd cycle. Returns the least such node, or kNoNode.
Node colour_level(Context& context, MatchTable& table, Mailbox<std::uint64_t>& level, MatchSide side) {
  std::mutex mutex;
  Node least_odd = kNoNode;
  level.deliver([&](unsigned worker, Inbox<std::uint64_t>& inbox) {
    auto graph = table.cursor();
    std::uint64_t coloured = 0;
    for (Node node = inbox.node(); node != kNoNode; inbox.skip(node), node = inbox.node()) {
      if (graph.state(node).side == MatchSide::unknown) {
        graph.edit_state(node) = {kNoNode, side};
        graph.for_each(graph.range(node), [&](Node next) { level.post(worker, join_halves(next, 0)); });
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

void find_sides(Job& job, MatchTable& table, const Patches& patches) {
  Context& context = job.context();
  context.phase("sides", "nodes", job.nodes());
  // Under half, since arrays that come into memory stay there, and the heights will need it more.
  share_memory(context.spare() / 3, {&table.records, &table.arcs});
  Mailbox<std::uint64_t> level(context, spare_after(context, kCursorBytes) / 3);
  auto roots = table.records.cursor();
  for (Node root = 0; root < job.nodes(); ++root) {
    if (roots[root].state.side != MatchSide::unknown) continue;
    level.post(0, join_halves(root, 0));
    for (bool left = true; !level.empty(); left = !left) {
      const Node odd = colour_level(context, table, level, left ? MatchSide::left : MatchSide::right);
      if (odd == kNoNode) continue;
      patches.for_each([&](Node place, Ordinal ordinal) {
        if (place == odd) refuse_odd_cycle(job, ordinal, "is on an odd cycle");
      });
    }
  }
}

}  // namespace

void fill_with_sides(Job& job, MatchTable& table, Patches& patches) {
  if (job.info().self_loops > 0)
    refuse_odd_cycle(job, least_looped_node(job), "has a self-loop, an odd cycle that --drop-self-loops leaves out");
  fill_both_ways(job, table, patches);
  if (is_long(job.context(), job.nodes(), neighbours_in(table))) {
    patches.make(neighbours_in(table));
    fill_both_ways(job, table, patches);
  }
  if (!job.info().bipartite) {
    find_sides(job, table, patches);
    table.records.set_memory(0);
    table.arcs.set_memory(0);
    return;
  }
  auto graph = table.cursor();
  patches.for_each([&, left_nodes = job.store().ids().record.left_nodes](Node place, Ordinal ordinal) {
    graph.edit_state(place) = {kNoNode, static_cast<Node>(ordinal) < left_nodes ? MatchSide::left : MatchSide::right};
  });
}

}  // namespace graphmill
