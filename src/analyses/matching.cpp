// A maximum matching of a bipartite graph (auction.hpp), or the vertex cover that proves it. The cover is König's: of
// each matched edge, the left end if the last search reached it, and else the right.
#include <array>
#include <bit>

#include "analyses/matching/auction.hpp"
#include "graphmill/networks.hpp"
#include "passes/analysis.hpp"
#include "passes/overheads.hpp"
#include "sort/sorter.hpp"
#include "sort/spool.hpp"

namespace graphmill {

auto fields_of(const MatchingOptions& o) { return std::tie(o.cover); }

namespace {

// For each matched edge, the places of its ends, or that of its node in the cover twice.
Spool<std::uint64_t> find_matching(Job& job, Patches& patches, bool cover) {
  Context& context = job.context();
  MatchTable table(context, job.nodes(), 2 * job.info().edges);
  if (!job.resume(table, patches)) fill_with_sides(job, table, patches);
  Spool<std::uint64_t> found(context);
  const Claim for_the_spool(context.budget(), kCursorBytes);
  const bool left_first = job.info().bipartite && !patches.made();
  Auction auction(job, table, left_first ? static_cast<Node>(job.store().ids().record.left_nodes) : 0, patches.made());
  auction.run();

  context.phase("collect");
  auto graph = table.cursor();
  auto heights = auction.heights().cursor();
  for (Node node = 0; node < job.nodes(); ++node) {
    const auto [mate, side, untold] = graph.state(node);
    if (side != MatchSide::right || mate == kNoNode) continue;
    const Node covering = heights[node] == kCutOff ? node : mate;
    found.push(cover ? join_halves(covering, covering) : join_halves(node, mate));
  }
  found.finish();
  return found;
}

}  // namespace

Stats matching(const Graph& graph, const MatchingOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("matching", graph, options, settings);
  Context& context = job.context();
  Patches patches(job);
  const Spool<std::uint64_t> found = patches.to_ordinals(find_matching(job, patches, options.cover));
  job.summarise("matched", found.size());

  Sorter<std::uint64_t> sorted(context, spare_after(context, kCursorBytes) / 2);
  for (auto reader = found.read(); !reader.empty(); reader.pop())
    sorted.push(std::min(reader.front(), std::rotl(reader.front(), 32)));  // the lesser end first
  sorted.sort();
  context.phase("write", "rows", found.size());
  const Columns columns = options.cover ? Columns{"node"} : Columns{"source", "target"};
  RowTranslator out(context, job.store(), context.spare(), columns, rows);
  for (; !sorted.empty(); sorted.pop()) {
    const std::array<Cell, 2> ends{Ordinal{high_half(sorted.front())}, Ordinal{low_half(sorted.front())}};
    out.add(std::span(ends).last(columns.size()));
  }
  out.finish();
  return job.finish();
}

}  // namespace graphmill
