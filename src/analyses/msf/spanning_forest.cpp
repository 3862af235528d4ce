// Nodes that do not fit are contracted away a window at a time (contraction.hpp). A tree that lies within the window
// has all its edges there, so the lightest that leaves it is in the forest, as in a step of Boruvka's method.
#include "analyses/msf/spanning_forest.hpp"

#include <algorithm>

#include "external/sort/keys.hpp"
#include "io/slice_order.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {

SpanningForest::SpanningForest(Job& job)
    : job_(&job),
      memory_(plan_memory(job.context(), {{.least = kCursorBytes}, {.weight = 1}, {.weight = 11}, {.weight = 4}})),
      windows_(job.nodes(), memory_[kWindow] / sizeof(Node)),
      scattered_(job.nodes()),
      candidates_(job.context()),
      waiting_(job.context(), windows_, memory_[kWaiting]),
      chosen_(job.context(), Windows(job.nodes(), job.nodes()), memory_[kWaiting]) {}

// Returns false if the edge closes a cycle.
bool SpanningForest::offer(WindowForest& forest, const Candidate& edge) {
  const auto [low, high] = std::minmax({forest.anchor(edge.node), forest.anchor(edge.other)});
  if (low == high) return false;
  if (forest.holds(high)) {
    forest.set_parent(high, low);
    chosen_.send(0, 0, edge.index);
  } else {
    waiting_.send(0, high, {edge.index, high, low});
  }
  return true;
}

// While a batch waits for its turn, its thread drops the edges that lighter batches have already made cycles of.
template <class Edge, class Read, class Offer>
void SpanningForest::offer_in_order(Sorter<Edge>& edges, Node first, Node end, const Read& read,
                                    const Offer& offer_one) {
  constexpr std::size_t kAhead = 16;
  Context& context = job_->context();
  const std::size_t forest_bytes = std::size_t{end - first} * sizeof(Node);
  edges.sort(memory_[kMerge] + memory_[kWindow] - std::min(memory_[kWindow], forest_bytes) + 1);
  WindowForest forest(context.budget(), first, end);
  const auto for_each_edge = [&](std::span<Edge> batch, const auto& visit) {
    std::array<Candidate, kAhead> coming{};
    for (std::size_t i = 0; i < batch.size() + kAhead; ++i) {
      Candidate& edge = coming[i % kAhead];
      if (i >= kAhead) visit(batch[i - kAhead], edge);
      if (i >= batch.size()) continue;
      edge = read(batch[i]);
      forest.prefetch(edge.node);
      forest.prefetch(edge.other);
    }
  };
  SliceOrder order(context);
  edges.for_each_batch([&](unsigned /*worker*/, std::uint64_t number, std::span<Edge> batch) {
    std::size_t kept = 0;
    for_each_edge(batch, [&](Edge record, const Candidate& edge) {
      if (forest.anchor(edge.node) != forest.anchor(edge.other)) batch[kept++] = record;
    });
    order.run(number, [&] {
      for_each_edge(batch.first(kept),
                    [&](const Edge& record, const Candidate& edge) { offer_one(forest, record, edge); });
    });
    context.advance(batch.size());
  });
}

std::uint64_t SpanningForest::contract_first(Sorter<WeighedEdge> edges, Node first, Node end) {
  const auto read = [&](const WeighedEdge& record) {
    return Candidate{0, scattered_(static_cast<Node>(record.lesser)), scattered_(static_cast<Node>(record.greater))};
  };
  offer_in_order(edges, first, end, read, [&](WindowForest& forest, const WeighedEdge& record, const Candidate& edge) {
    if (offer(forest, {candidates_.size(), edge.node, edge.other})) candidates_.push(record);
  });
  candidates_.finish();
  return edges.size();
}

std::uint64_t SpanningForest::contract_next(std::uint32_t window, Node first, Node end) {
  Context& context = job_->context();
  Sorter<Candidate> edges(context, context.spare(), context.threads());
  waiting_.drain(window, [&](unsigned worker, Node /*node*/, const Candidate& edge) { edges.push(edge, worker); });
  offer_in_order(edges, first, end, std::identity{},
                 [&](WindowForest& forest, const Candidate& edge, const Candidate& /*same*/) { offer(forest, edge); });
  return edges.size();
}

void SpanningForest::grow(const std::function<Sorter<WeighedEdge>()>& all_edges) {
  auto left = static_cast<Node>(job_->nodes());
  job_->resume(left, candidates_, waiting_, chosen_);
  contract_in_rounds(*job_, windows_, waiting_, left, 0, [&](std::uint32_t window, Node first, Node end) {
    return end == job_->nodes() ? contract_first(all_edges(), first, end) : contract_next(window, first, end);
  });
}

void SpanningForest::read(std::size_t memory, const std::function<void(const WeighedEdge& edge)>& take) {
  Context& context = job_->context();
  Sorter<std::uint64_t> indices(context, memory, context.threads());
  chosen_.drain(0, [&](unsigned worker, Node /*node*/, std::uint64_t index) { indices.push(index, worker); });
  indices.sort();
  auto candidates = candidates_.read();
  for (std::uint64_t index = 0; !indices.empty(); indices.pop()) {
    for (; index < indices.front(); ++index) candidates.pop();
    take(candidates.front());
  }
}

}  // namespace graphmill
