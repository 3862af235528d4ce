#include "analyses/diameter/bounds.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "analyses/wcc.hpp"
#include "passes/view_degrees.hpp"
#include "sort/sorter.hpp"
#include "store/ids.hpp"

namespace graphmill {
namespace {

// Sorts a component's best source first: by its bound, then by the size of its degree, then by id.
WideKey source_key(const Candidate& candidate, bool central) {
  constexpr unsigned kDegreeBits = 6;
  constexpr Hops kFarthest = (Hops{1} << (32 - kDegreeBits)) - 1;
  const Hops bound =
      central ? std::min(candidate.at_least, kFarthest) : kFarthest - std::min(candidate.at_most, kFarthest);
  const std::uint32_t merit = bound << kDegreeBits | std::countl_zero(candidate.degree);
  return {.low = join_halves(static_cast<std::uint32_t>(candidate.ordinal), candidate.node),
          .high = join_halves(candidate.component, merit)};
}

Node component_in(const WideKey& key) { return high_half(key.high); }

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
  const std::size_t memory = std::min<std::uint64_t>(context.spare() / 3, 2 * sizeof(WideKey) * candidates_.size());
  Sorter<WideKey> offers(context, memory);
  // Nearly all candidates lose to one seen shortly before, and need no sorting.
  std::array<WideKey, 64> best{};
  best.fill({.low = 0, .high = ~std::uint64_t{0}});
  for (auto reader = candidates_.read(); !reader.empty(); reader.pop()) {
    const WideKey key = source_key(reader.front(), known_.searches % 2 == 0);
    WideKey& rival = best[component_in(key) % best.size()];
    if (component_in(rival) == component_in(key) && rival < key) continue;
    rival = key;
    offers.push(key);
  }
  offers.sort();

  Sorter<std::uint64_t> sources(context, memory);
  for (Node last = kNoNode; !offers.empty(); offers.pop()) {
    const WideKey& key = offers.front();
    if (std::exchange(last, component_in(key)) != component_in(key)) sources.push(low_half(key.low));
  }
  sources.sort();
  NodeEditor<Hops> editor(hops);
  for (; !sources.empty(); sources.pop()) editor.activate(sources.front());
  editor.finish();
}

void DiameterBounds::rule_out(const NodeFile& hops) {
  job_->context().phase("bounds");
  for_each_reached(hops, [&](Hops found) { known_.lower = std::max(known_.lower, found); });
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

void DiameterBounds::save(CheckpointWriter& out) const {
  candidates_.save(out);
  out.put(known_);
}

void DiameterBounds::load(CheckpointReader& in) {
  candidates_ = Spool<Candidate>::load(job_->context(), in);
  known_ = in.get<Known>();
}

}  // namespace graphmill
