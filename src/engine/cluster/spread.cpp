#include "engine/cluster/spread.hpp"

#include <algorithm>

#include "engine/paging.hpp"

namespace graphmill {
namespace {

// A stripe has at most one part in so many of a rank's share of the nodes and of the arcs, unless it is one page.
// Shorter stripes would share more evenly, but part more neighbours.
constexpr std::uint64_t kStripesARank = 32;
// Nodes come by falling in-degree. So a stripe that is short beside all before it also gets few of the messages.
constexpr std::uint64_t kEarlierNodesAStripeNode = 4;
// A stripe with over one part in so many of a rank's share of the arcs is heavy.
constexpr std::uint64_t kHeavyShare = 16;
// A turn is long enough to be read in one piece, unless that would leave a rank few of them.
constexpr std::uint64_t kMostBlocksATurn = 32;
constexpr std::uint64_t kFewestTurns = 32;

// It takes the arcs of a block to be evenly shared among its nodes.
std::uint64_t arcs_before_node(const Adjacency& view, BlockIndex& index, std::uint64_t node) {
  if (node >= view.nodes()) return view.arcs();
  const BlockEntry entry = index.entry(index.find(static_cast<Node>(node)));
  return entry.first_arc + entry.arcs * (node - entry.first_node) / entry.nodes;
}

bool are_heavy(std::uint64_t arcs, const Adjacency& view, unsigned ranks) {
  return arcs > view.arcs() / (kHeavyShare * ranks);
}

Node stripe_end(const Adjacency& out, BlockIndex& index, std::uint64_t first, std::uint64_t unit, unsigned ranks) {
  const std::uint64_t most_nodes = std::min(out.nodes() / kStripesARank, first / kEarlierNodesAStripeNode) / ranks;
  const std::uint64_t last_arc = arcs_before_node(out, index, first) + out.arcs() / kStripesARank / ranks;
  std::uint64_t end = first + unit;
  while (end + unit - first <= most_nodes && arcs_before_node(out, index, end + unit) <= last_arc) end += unit;
  return static_cast<Node>(std::min(end, out.nodes()));
}

}  // namespace

Spread::Spread(Context& context, Ranks& ranks, const Adjacency& out) : ranks_(&ranks) {
  const Paging units = Paging::for_states(context, out.nodes(), 1);
  unit_bits_ = units.page_bits();
  stripe_numbers_ = {context.budget(), units.pages()};
  BlockIndex index(context, out);
  std::vector<double> loads(ranks.count());
  std::vector<Node> owned(ranks.count());
  for (Node first = 0; first < out.nodes(); first = stripes_.back().end) {
    const Node end = stripe_end(out, index, first, std::uint64_t{1} << unit_bits_, ranks.count());
    const auto owner = static_cast<unsigned>(std::ranges::min_element(loads) - loads.begin());
    std::fill(&stripe_numbers_[first >> unit_bits_], &stripe_numbers_[(end - 1) >> unit_bits_] + 1, stripes_.size());
    stripes_.push_back({first, end, owner, owned[owner]});
    if (owner == ranks.rank()) own_stripes_.push_back(stripes_.back());
    owned[owner] += end - first;

    const std::uint64_t arcs = arcs_before_node(out, index, end) - arcs_before_node(out, index, first);
    loads[owner] += static_cast<double>(end - first) / static_cast<double>(out.nodes());
    if (arcs == 0 || are_heavy(arcs, out, ranks.count())) continue;
    loads[owner] += static_cast<double>(arcs) / static_cast<double>(out.arcs());
  }
  list_claim_ = Claim(context.budget(), stripes_.capacity() * sizeof(Stripe));
}

std::uint64_t Spread::own_nodes() const {
  if (own_stripes_.empty()) return 0;
  const Stripe& last = own_stripes_.back();
  return last.local_first + (last.end - last.first);
}

Node Spread::node_of_local(Node local) const {
  const Stripe& stripe = *(std::ranges::upper_bound(own_stripes_, local, {}, &Stripe::local_first) - 1);
  return stripe.first + (local - stripe.local_first);
}

MapShare::MapShare(const Spread& spread, const Adjacency& view, BlockIndex& index) : spread_(&spread) {
  const unsigned ranks = spread.ranks().count();
  std::uint64_t heavy_arcs = 0;
  for (const Stripe& stripe : spread.stripes()) {
    const std::uint64_t arcs = arcs_before_node(view, index, stripe.end) - arcs_before_node(view, index, stripe.first);
    is_heavy_.push_back(are_heavy(arcs, view, ranks));
    if (!is_heavy_.back()) continue;
    heavy_stripes_.push_back(stripe);
    heavy_arcs += arcs;
  }
  const std::uint64_t heavy_blocks = heavy_arcs / (view.arcs() / view.blocks() + 1);
  blocks_a_turn_ = std::clamp<std::uint64_t>(heavy_blocks / (kFewestTurns * ranks), 1, kMostBlocksATurn);
}

bool MapShare::includes(std::uint64_t block, Node first, Node end) const {
  const Ranks& ranks = spread_->ranks();
  for (std::uint32_t number = spread_->stripe_number(first); number <= spread_->stripe_number(end - 1); ++number) {
    const std::uint64_t mapper =
        is_heavy_[number] ? block / blocks_a_turn_ % ranks.count() : spread_->stripes()[number].owner;
    if (mapper == ranks.rank()) return true;
  }
  return false;
}

}  // namespace graphmill
