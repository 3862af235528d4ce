// A maximum matching of a bipartite graph (auction.hpp), or the vertex cover that proves it. The cover is König's: of
// each matched edge, the left end if the last search reached it, and else the right.
#include <array>

#include "analyses/matching/auction.hpp"
#include "graphmill/networks.hpp"
#include "passes/analysis.hpp"
#include "passes/overheads.hpp"
#include "sort/spool.hpp"

namespace graphmill {

auto fields_of(const MatchingOptions& o) { return std::tie(o.cover); }

namespace {

// For each matched edge, its ends with the lesser first, or its node in the cover.
Spool<std::uint64_t> find_matching(Job& job, bool cover) {
  Context& context = job.context();
  MatchTable table(context, job.nodes(), 2 * job.info().edges);
  if (!job.resume(table)) fill_with_sides(job, table);
  Spool<std::uint64_t> found(context);
  const Claim for_the_spool(context.budget(), kCursorBytes);
  Auction auction(job, table);
  auction.run();

  context.phase("collect");
  auto graph = table.cursor();
  auto heights = auction.heights().cursor();
  for (Node node = 0; node < job.nodes(); ++node) {
    const auto [mate, side] = graph.state(node);
    if (side != MatchSide::right || mate == kNoNode) continue;
    found.push(cover ? (heights[node] == kCutOff ? node : mate)
                     : join_halves(std::min(node, mate), std::max(node, mate)));
  }
  found.finish();
  return found;
}

}  // namespace

Stats matching(const Graph& graph, const MatchingOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("matching", graph, options, settings);
  Context& context = job.context();
  const Spool<std::uint64_t> found = find_matching(job, options.cover);
  job.summarise("matched", found.size());

  KeySorter<std::uint64_t> sorted(context, spare_after(context, kCursorBytes) / 2);
  for (auto reader = found.read(); !reader.empty();) sorted.append(reader.take());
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
