// A chunk is a frame that holds its first and end position, and then the three arrays of OrientedLists.
#include "analyses/triangles/oriented_graph.hpp"

#include <algorithm>
#include <cstring>

#include "analyses/degree.hpp"
#include "external/page_io.hpp"
#include "external/sort/keys.hpp"
#include "graphmill/column.hpp"
#include "graphmill/shuffle.hpp"
#include "io/slice_order.hpp"
#include "scaffold/sorted_edges.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kChunkHeaderBytes = kFrameHeaderBytes + 2 * sizeof(Position);

// Two positions and a direction would need 65 bits side by side. Numbering the arcs row by row of a triangle fits them
// in 64: position r has two keys for each lesser position, from this one on.
std::uint64_t first_key_of(std::uint64_t position) { return position * (position - 1); }

std::uint64_t oriented_key(Position source, Position target) {
  return first_key_of(std::max(source, target)) + std::uint64_t{std::min(source, target)} * 2 +
         (source < target ? 1 : 0);
}

Sorter<std::uint64_t> oriented_keys(Job& job, const NodeColumn<Position>& positions) {
  return edges_to_sort<std::uint64_t>(job, positions, {}, [](auto& keys, unsigned worker, const RelabelledEdge& edge) {
    if (edge.source != edge.target) keys.push(oriented_key(edge.source, edge.target), worker);
  });
}

}  // namespace

class OrientedGraph::Writer {
 public:
  explicit Writer(OrientedGraph& graph)
      : graph_(&graph),
        edge_bytes_(sizeof(Position) + (graph.keep_arcs_ ? 1 : 0)),
        chunk_(graph.context_->budget(), graph.chunk_bytes_),
        starts_(graph.context_->budget(), graph.chunk_bytes_ / sizeof(std::uint32_t)),
        neighbours_(graph.context_->budget(), graph.chunk_bytes_ / edge_bytes_),
        arcs_(graph.context_->budget(), neighbours_.size()) {}

  // Keys ascend, and may repeat.
  void add(std::uint64_t key) {
    if (key == std::exchange(last_key_, key)) return;
    while (key >= first_key_of(std::uint64_t{open_} + 1)) close_list();
    const auto lesser = static_cast<Position>((key - first_key_of(open_)) / 2);
    if (size_ > starts_[open_ - first_] && neighbours_[size_ - 1] == lesser) {
      arcs_[size_ - 1] = 2;
    } else {
      neighbours_[size_] = lesser;
      arcs_[size_++] = 1;
    }
  }

  void finish() {
    while (open_ < graph_->size()) close_list();
    if (open_ > first_) flush();
  }

 private:
  // Leaves space in the chunk for another list of any length.
  void close_list() {
    starts_[++open_ - first_] = size_;
    const std::size_t needed =
        (open_ - first_ + 2) * sizeof(std::uint32_t) + (size_ + graph_->longest_list_) * edge_bytes_;
    if (kChunkHeaderBytes + needed > chunk_.size()) flush();
  }

  void flush() {
    std::byte* out = chunk_.data() + kFrameHeaderBytes;
    const auto put = [&out](const auto* items, std::size_t count) {
      std::memcpy(out, items, count * sizeof(*items));
      out += count * sizeof(*items);
    };
    put(&first_, 1);
    put(&open_, 1);
    put(starts_.data(), open_ - first_ + 1);
    put(neighbours_.data(), size_);
    if (graph_->keep_arcs_) put(arcs_.data(), size_);
    graph_->file_.append(chunk_.span());
    graph_->edges_ += std::exchange(size_, 0);
    first_ = open_;
  }

  OrientedGraph* graph_;
  std::size_t edge_bytes_;
  Buffer<std::byte> chunk_;
  Buffer<std::uint32_t> starts_;
  Buffer<Position> neighbours_;
  Buffer<std::uint8_t> arcs_;
  Position first_ = 0;
  Position open_ = 0;
  std::uint32_t size_ = 0;
  std::uint64_t last_key_ = ~std::uint64_t{0};
};

OrientedGraph::OrientedGraph(Job& job, bool keep_arcs)
    : context_(&job.context()), keep_arcs_(keep_arcs), nodes_(job.context()), file_(job.context()) {
  const std::uint64_t arcs = job.store().view(*context_, View::out)->arcs();
  context_->phase("orient", "arcs", 3 * arcs);
  Sorter<std::uint64_t> keys = oriented_keys(job, order_by_degree(job));
  // Eight bytes an edge keeps the arrays of every chunk aligned, and at most a third of a chunk unused.
  chunk_bytes_ = kChunkHeaderBytes + (std::size_t{context_->tuning().block_arcs} + 2 * longest_list_) * 8;
  Writer writer(*this);
  keys.sort();
  SliceOrder order(*context_);
  keys.for_each_batch([&](unsigned /*worker*/, std::uint64_t batch, std::span<std::uint64_t> sorted) {
    order.run(batch, [&] {
      for (const std::uint64_t key : sorted) writer.add(key);
    });
    context_->advance(sorted.size() * (job.info().directed ? 1 : 2));
  });
  writer.finish();
}

// A degree here counts repeated arcs and self-loops too. That spares a sort of the arcs, and any order is right.
NodeColumn<Position> OrientedGraph::order_by_degree(Job& job) {
  struct ByDegree {
    Descending<std::uint32_t> degree;
    Node node;
  };
  NodeColumn<InAndOut> degrees(job);
  count_degrees(job, degrees);
  const auto [passes, sorting, shuffling] =
      plan_memory(*context_, {{.least = (context_->threads() + 1) * kCursorBytes}, {.weight = 1}, {.weight = 1}});
  Sorter<ByDegree> by_degree(*context_, sorting, context_->threads());
  degrees.for_each([&, directed = job.info().directed](unsigned worker, InAndOut arcs, Node node) {
    const auto degree = static_cast<std::uint32_t>(std::min(arcs.out + (directed ? arcs.in : 0), kMaxNodes));
    if (degree != 0) by_degree.push({{degree}, node}, worker);
  });
  NodeColumn<Position> positions(job);
  Shuffle<Position> by_node(positions, shuffling);
  by_degree.sort();
  for (Position position = 0; !by_degree.empty(); ++position) {
    const auto [degree, node] = by_degree.take();
    longest_list_ = std::max(longest_list_, std::min(position, degree.value));
    by_node.send(0, node, position);
    nodes_.push(node);
  }
  nodes_.finish();
  by_node.scatter(positions, [](Position& own, Position position) { own = position; });
  return positions;
}

OrientedLists OrientedGraph::read(std::uint64_t chunk, const Buffer<std::byte>& buffer) const {
  const Bytes contents = file_.read(chunk * chunk_bytes_, chunk_bytes_, buffer.span()).body;
  const auto* words = reinterpret_cast<const std::uint32_t*>(contents.data());
  OrientedLists lists{.first = words[0], .end = words[1], .starts = words + 2};
  lists.neighbours = lists.starts + (lists.end - lists.first + 1);
  if (keep_arcs_) lists.arcs = reinterpret_cast<const std::uint8_t*>(lists.neighbours + lists.start(lists.end));
  return lists;
}

}  // namespace graphmill
