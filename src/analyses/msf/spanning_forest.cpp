// Nodes that do not fit are contracted away a window at a time (contraction.hpp). A tree that lies within the window
// has all its edges there, so the lightest that leaves it is in the forest, as in a step of Boruvka's method.
#include "analyses/msf/spanning_forest.hpp"

#include <algorithm>
#include <numbers>

#include "io/slice_order.hpp"
#include "passes/overheads.hpp"

namespace graphmill {
namespace {

// Of this many parts of the memory, the waiting edges take one, a window eleven, and the merge of its edges the rest.
constexpr std::size_t kForestParts = 16;
constexpr std::size_t kForestWindowParts = 11;

// Multiples of the golden ratio are spread as evenly as any.
std::uint64_t golden_stride(std::uint64_t nodes) {
  auto stride = static_cast<std::uint64_t>(static_cast<double>(nodes) / std::numbers::phi);
  while (std::gcd(stride, nodes) != 1) ++stride;
  return stride;
}

}  // namespace

SpanningForest::SpanningForest(Job& job)
    : job_(&job),
      memory_(spare_after(job.context(), 2 * bucket_overhead(job.context()) + kCursorBytes)),
      windows_(job.nodes(), memory_ / kForestParts * kForestWindowParts / sizeof(Node)),
      stride_(golden_stride(job.nodes())),
      candidates_(job.context()),
      waiting_(job.context(), windows_, memory_ / kForestParts),
      chosen_(job.context(), Windows(job.nodes(), job.nodes()), memory_ / kForestParts) {}

// Neighbouring ids go to distant windows, so that an edge is unlikely to wait for each window in turn.
Node SpanningForest::scattered(std::uint32_t ordinal) const {
  return static_cast<Node>(ordinal * stride_ % job_->nodes());
}

// Returns false if the edge closes a cycle.
bool SpanningForest::offer(WindowForest& forest, const Ranked& edge) {
  const auto [low, high] = std::minmax({forest.anchor(edge.node), forest.anchor(edge.other)});
  if (low == high) return false;
  if (forest.holds(high)) {
    forest.set_parent(high, low);
    chosen_.push(0, {edge.rank, 0, 0});
  } else {
    waiting_.push(0, {edge.rank, high, low});
  }
  return true;
}

// While a slice waits for its turn, its thread drops the edges that lighter slices have already made cycles of.
template <class Read, class Offer>
void SpanningForest::offer_in_order(KeySorter<WideKey>& edges, Node first, Node end, const Read& read,
                                    const Offer& offer_one) {
  constexpr std::size_t kAhead = 16;
  Context& context = job_->context();
  const std::size_t forest_bytes = std::size_t{end - first} * sizeof(Node);
  edges.sort(std::max<std::size_t>(1, memory_ - std::min(memory_, memory_ / kForestParts + forest_bytes)));
  WindowForest forest(context.budget(), first, end);
  const auto for_each_edge = [&](std::span<WideKey> keys, const auto& visit) {
    std::array<Ranked, kAhead> coming{};
    for (std::size_t i = 0; i < keys.size() + kAhead; ++i) {
      Ranked& edge = coming[i % kAhead];
      if (i >= kAhead) visit(keys[i - kAhead], edge);
      if (i >= keys.size()) continue;
      edge = read(keys[i]);
      forest.prefetch(edge.node);
      forest.prefetch(edge.other);
    }
  };
  SliceOrder order(context);
  edges.for_each_slice([&](unsigned /*worker*/, std::uint64_t slice, std::span<WideKey> keys) {
    std::size_t kept = 0;
    for_each_edge(keys, [&](WideKey key, const Ranked& edge) {
      if (forest.anchor(edge.node) != forest.anchor(edge.other)) keys[kept++] = key;
    });
    order.run(slice, [&] {
      for_each_edge(keys.first(kept), [&](const WideKey& key, const Ranked& edge) { offer_one(forest, key, edge); });
    });
    context.advance(keys.size());
  });
}

std::uint64_t SpanningForest::contract_first(KeySorter<WideKey> edges, Node first, Node end) {
  const auto read = [&](const WideKey& key) {
    return Ranked{0, scattered(high_half(key.low)), scattered(low_half(key.low))};
  };
  offer_in_order(edges, first, end, read, [&](WindowForest& forest, const WideKey& key, const Ranked& edge) {
    if (offer(forest, {candidates_.size(), edge.node, edge.other})) candidates_.push(key);
  });
  candidates_.finish();
  return edges.size();
}

std::uint64_t SpanningForest::contract_next(std::uint32_t window, Node first, Node end) {
  Context& context = job_->context();
  KeySorter<WideKey> edges(context, context.spare(), context.threads());
  waiting_.drain(window, [&](unsigned worker, const Ranked& edge) {
    edges.push({.low = join_halves(edge.node, edge.other), .high = edge.rank}, worker);
  });
  const auto read = [](const WideKey& key) { return Ranked{key.high, high_half(key.low), low_half(key.low)}; };
  offer_in_order(edges, first, end, read,
                 [&](WindowForest& forest, const WideKey& /*key*/, const Ranked& edge) { offer(forest, edge); });
  return edges.size();
}

void SpanningForest::grow(const std::function<KeySorter<WideKey>()>& all_edges) {
  auto left = static_cast<Node>(job_->nodes());
  job_->resume(left, candidates_, waiting_, chosen_);
  contract_in_rounds(*job_, windows_, waiting_, left, 0, [&](std::uint32_t window, Node first, Node end) {
    return end == job_->nodes() ? contract_first(all_edges(), first, end) : contract_next(window, first, end);
  });
}

void SpanningForest::read(std::size_t memory, const std::function<void(const WideKey& edge)>& take) {
  Context& context = job_->context();
  KeySorter<std::uint64_t> ranks(context, memory, context.threads());
  chosen_.drain(0, [&](unsigned worker, const Ranked& edge) { ranks.push(edge.rank, worker); });
  ranks.sort();
  auto candidates = candidates_.read();
  for (std::uint64_t rank = 0; !ranks.empty(); ranks.pop()) {
    for (; rank < ranks.front(); ++rank) candidates.pop();
    take(candidates.front());
  }
}

}  // namespace graphmill
