#include "analyses/diameter/bounds.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "analyses/wcc.hpp"
#include "engine/view_degrees.hpp"
#include "graphmill/sorter.hpp"
#include "io/memory_plan.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

// Sorts a component's best source first: by its bound, then by the size of its degree, then by id.
struct SourceOffer {
  Node component;
  std::uint32_t merit;  // both in one word, which keeps the record to the 16 bytes that sort fast
  Ordinal ordinal;
  Node node;

  friend auto operator<=>(const SourceOffer&, const SourceOffer&) = default;
};

SourceOffer offer_of(const Candidate& candidate, bool central) {
  constexpr unsigned kDegreeBits = 6;
  constexpr Hops kFarthest = (Hops{1} << (32 - kDegreeBits)) - 1;
  const Hops bound =
      central ? std::min(candidate.at_least, kFarthest) : kFarthest - std::min(candidate.at_most, kFarthest);
  return {candidate.component, bound << kDegreeBits | std::countl_zero(candidate.degree), candidate.ordinal,
          candidate.node};
}

}  // namespace

DiameterBounds::DiameterBounds(Job& job, HopSearch& search) : job_(&job), search_(&search), candidates_(job.context()) {
  candidates_.finish();
}

void DiameterBounds::list_candidates(const Adjacency& view) {
  const NodeFile components = weak_components(*job_);
  NodeReader<Node> component_of(components);
  OrdinalLookup ordinal_of(job_->context(), job_->store());
  Spool<Candidate> listed(job_->context());
  scan_degrees(job_->context(), view, [&](Node node, std::uint64_t degree) {
    if (degree == 0) return;
    const auto capped = static_cast<std::uint32_t>(std::min(degree, kMaxNodes));
    listed.push({node, ordinal_of(node), component_of[node], capped, 0, Bfs::kNothing});
  });
  listed.finish();
  candidates_ = std::move(listed);
}

void DiameterBounds::narrow(std::uint64_t max_searches) {
  for (; candidates_.size() > 0 && known_.searches < max_searches; ++known_.searches) {
    rule_out(search_->run([&](NodeFile& hops) { choose_sources(hops); }));
    if (known_.searches == 0) known_.first_depth = known_.lower;
  }
}

void DiameterBounds::choose_sources(NodeFile& hops) const {
  Context& context = job_->context();
  // Late searches have few candidates, and should not pay for setting up much memory.
  const Demand sort{.weight = 1, .most = 2 * sizeof(SourceOffer) * candidates_.size()};
  const auto [cursors, offer_bytes, source_bytes] = plan_memory(context, {{.least = 2 * kCursorBytes}, sort, sort});
  Sorter<SourceOffer> offers(context, offer_bytes);
  // Nearly all candidates lose to one seen shortly before, and need no sorting.
  std::array<SourceOffer, 64> best{};
  best.fill({kNoNode, 0, kNoOrdinal, kNoNode});
  for (auto reader = candidates_.read(); !reader.empty(); reader.pop()) {
    const SourceOffer offer = offer_of(reader.front(), known_.searches % 2 == 0);
    SourceOffer& rival = best[offer.component % best.size()];
    if (rival.component != offer.component || offer < rival) offers.push(rival = offer);
  }
  offers.sort();

  Sorter<Node> sources(context, source_bytes);
  for (Node last = kNoNode; !offers.empty();) {
    if (const SourceOffer offer = offers.take(); std::exchange(last, offer.component) != offer.component)
      sources.push(offer.node);
  }
  NodeEditor<Hops> editor(hops);
  for (sources.sort(); !sources.empty();) editor.activate(sources.take());
  editor.finish();
}

void DiameterBounds::rule_out(const NodeColumn<Hops>& hops) {
  job_->context().phase("bounds");
  known_.lower = std::max(known_.lower, hops.fold([](Hops h) { return h == Bfs::kNothing ? 0 : h; }, std::ranges::max));
  NodeReader<Hops> hops_to(hops);
  std::uint64_t radius = 0;
  for (auto reader = candidates_.read(); !reader.empty(); reader.pop()) {
    radius = std::max<std::uint64_t>(radius, hops_to[reader.front().node]);
  }

  known_.upper = known_.lower;
  Spool<Candidate> left(job_->context());
  for (auto reader = candidates_.read(); !reader.empty(); reader.pop()) {
    Candidate candidate = reader.front();
    const Hops distance = hops_to[candidate.node];
    candidate.at_least = std::max(candidate.at_least, distance);
    candidate.at_most = std::min<std::uint64_t>(candidate.at_most, distance + radius);
    known_.upper = std::max(known_.upper, candidate.at_most);
    if (candidate.at_most > known_.lower) left.push(candidate);
  }
  left.finish();
  candidates_ = std::move(left);
}

}  // namespace graphmill
