// A maximum matching of a bipartite graph (auction.hpp), or the vertex cover that proves it. The cover is König's: of
// each matched edge, the left end if the last search reached it, and else the right.
#include "analyses/matching/auction.hpp"
#include "graphmill/analysis.hpp"
#include "graphmill/networks.hpp"

namespace graphmill {

auto fields_of(const MatchingOptions& o) { return std::tie(o.cover); }

namespace {

using Occupant = LocalityOrder::Occupant;

// For the position of each matched right node: that of its mate, or of the one of them that is in the cover.
NodeColumn<Node> find_partners(Job& job, LocalityOrder& order, bool cover) {
  MatchTable table(job.context(), job.nodes(), 2 * job.info().edges);
  if (!job.resume(table, order)) fill_with_sides(job, table, order);
  NodeColumn<Node> partners(job);
  NodeEditor<Node> partner_of(partners);
  const bool left_first = job.info().bipartite && !order.localised();
  Auction auction(job, table, left_first ? static_cast<Node>(job.store().ids().record.left_nodes) : 0,
                  order.localised());
  auction.run();

  job.context().phase("collect");
  auto graph = table.cursor();
  auto heights = auction.heights().cursor();
  for (Node node = 0; node < job.nodes(); ++node) {
    const auto [mate, side, untold] = graph.state(node);
    const bool matched = side == MatchSide::right && mate != kNoNode;
    partner_of[node] = !matched ? kNoNode : cover && heights[node] == kCutOff ? node : mate;
  }
  partner_of.finish();
  return partners;
}

}  // namespace

Stats matching(const Graph& graph, const MatchingOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("matching", graph, options, settings);
  LocalityOrder order(job);
  const NodeColumn<Node> partners = find_partners(job, order, options.cover);
  job.summarise("matched", partners.fold([](Node partner) { return std::uint64_t{partner != kNoNode}; }, std::plus{}));

  const NodeColumn<Occupant> occupants = order.occupants();
  const std::size_t half = job.memory(0.5);
  Sorter<std::array<Ordinal, 2>> sorted(job, half);
  const auto produce = [&](const auto& probe) {
    const auto probe_partner = [&](unsigned worker, Node partner, Occupant right) {
      if (partner != kNoNode) probe(worker, partner, right.ordinal);
    };
    partners.for_each(probe_partner, occupants);
  };
  join<Ordinal>(occupants, half, produce, [&](unsigned worker, Occupant partner, Node /*position*/, Ordinal right) {
    if (options.cover) right = partner.ordinal;
    sorted.push({std::min(right, partner.ordinal), std::max(right, partner.ordinal)}, worker);
  });
  sorted.sort();
  const Columns columns = options.cover ? Columns{"node"} : Columns{"source", "target"};
  job.write_table(columns, rows, [&](const AddRow& add) {
    for (; !sorted.empty(); sorted.pop()) {
      const std::array<Cell, 2> ends{sorted.front()[0], sorted.front()[1]};
      add(std::span(ends).last(columns.size()));
    }
  });
  return job.finish();
}

}  // namespace graphmill
