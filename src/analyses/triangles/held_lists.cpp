#include "analyses/triangles/held_lists.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// Keeps the starts of lists within 32 bits.
constexpr std::size_t kMostHeldBytes = std::size_t{8} << 30;

}  // namespace

HeldLists::HeldLists(Context& context, const OrientedGraph& graph, std::size_t memory)
    : context_(&context), graph_(&graph), buffer_(graph.chunk_room()), memory_(std::min(memory, kMostHeldBytes)) {}

const RankLists& HeldLists::load(Rank first) {
  while (graph_->read(chunk_, buffer_).end <= first) ++chunk_;
  lists_ = {.first = first, .end = first};
  starts_ = {};
  ranks_ = {};
  arcs_ = {};
  const std::size_t edges = measure();
  starts_ = {context_->budget(), std::size_t{lists_.end - first} + 1};
  ranks_ = {context_->budget(), edges};
  arcs_ = {context_->budget(), graph_->keeps_arcs() ? edges : 0};
  copy();
  lists_ = {first, lists_.end, starts_.data(), ranks_.data(), arcs_.data()};
  return lists_;
}

// Moves the end as far as memory allows, and returns the edges before it.
std::size_t HeldLists::measure() {
  const std::size_t edge_bytes = sizeof(Rank) + (graph_->keeps_arcs() ? 1 : 0);
  std::size_t edges = 0;
  for (std::uint64_t chunk = chunk_; chunk < graph_->chunks(); ++chunk) {
    for (const RankLists lists = graph_->read(chunk, buffer_); lists_.end < lists.end; ++lists_.end) {
      const std::size_t held = lists_.end - lists_.first;
      const std::size_t more = edges + lists.of(lists_.end).size();
      if (held > 0 && more * edge_bytes + (held + 2) * sizeof(std::uint32_t) > memory_) return edges;
      edges = more;
    }
  }
  return edges;
}

void HeldLists::copy() {
  Rank rank = lists_.first;
  for (std::uint64_t chunk = chunk_; rank < lists_.end; ++chunk) {
    const RankLists lists = graph_->read(chunk, buffer_);
    const Rank end = std::min(lists.end, lists_.end);
    const std::uint32_t from = lists.start(rank);
    const std::uint32_t to = starts_[rank - lists_.first];
    std::copy(lists.ranks + from, lists.ranks + lists.start(end), ranks_.data() + to);
    if (lists.arcs != nullptr) std::copy(lists.arcs + from, lists.arcs + lists.start(end), arcs_.data() + to);
    for (; rank < end; ++rank) starts_[rank + 1 - lists_.first] = lists.start(rank + 1) - from + to;
  }
}

}  // namespace graphmill
