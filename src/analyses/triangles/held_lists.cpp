#include "analyses/triangles/held_lists.hpp"

#include <algorithm>

namespace graphmill {
namespace {

// Keeps the starts of lists within 32 bits.
constexpr std::size_t kMostHeldBytes = std::size_t{8} << 30;

}  // namespace

HeldLists::HeldLists(Context& context, const OrientedGraph& graph, std::size_t memory)
    : context_(&context), graph_(&graph), buffer_(graph.chunk_buffer()), memory_(std::min(memory, kMostHeldBytes)) {}

const OrientedLists& HeldLists::load(Position first) {
  while (graph_->read(chunk_, buffer_).end <= first) ++chunk_;
  lists_ = {.first = first, .end = first};
  starts_ = {};
  neighbours_ = {};
  arcs_ = {};
  const std::size_t edges = measure();
  starts_ = {context_->budget(), std::size_t{lists_.end - first} + 1};
  neighbours_ = {context_->budget(), edges};
  arcs_ = {context_->budget(), graph_->keeps_arcs() ? edges : 0};
  copy();
  lists_ = {first, lists_.end, starts_.data(), neighbours_.data(), arcs_.data()};
  return lists_;
}

// Moves the end as far as memory allows, and returns the edges before it.
std::size_t HeldLists::measure() {
  const std::size_t edge_bytes = sizeof(Position) + (graph_->keeps_arcs() ? 1 : 0);
  std::size_t edges = 0;
  for (std::uint64_t chunk = chunk_; chunk < graph_->chunks(); ++chunk) {
    for (const OrientedLists lists = graph_->read(chunk, buffer_); lists_.end < lists.end; ++lists_.end) {
      const std::size_t held = lists_.end - lists_.first;
      const std::size_t more = edges + lists.of(lists_.end).size();
      if (held > 0 && more * edge_bytes + (held + 2) * sizeof(std::uint32_t) > memory_) return edges;
      edges = more;
    }
  }
  return edges;
}

void HeldLists::copy() {
  Position position = lists_.first;
  for (std::uint64_t chunk = chunk_; position < lists_.end; ++chunk) {
    const OrientedLists lists = graph_->read(chunk, buffer_);
    const Position end = std::min(lists.end, lists_.end);
    const std::uint32_t from = lists.start(position);
    const std::uint32_t to = starts_[position - lists_.first];
    std::copy(lists.neighbours + from, lists.neighbours + lists.start(end), neighbours_.data() + to);
    if (lists.arcs != nullptr) std::copy(lists.arcs + from, lists.arcs + lists.start(end), arcs_.data() + to);
    for (; position < end; ++position) starts_[position + 1 - lists_.first] = lists.start(position + 1) - from + to;
  }
}

}  // namespace graphmill
