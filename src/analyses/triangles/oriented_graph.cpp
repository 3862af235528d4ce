// A chunk is a frame that holds its first and end rank, and then the three arrays of RankLists.
#include "analyses/triangles/oriented_graph.hpp"

#include <algorithm>
#include <cstring>

#include "analyses/degree.hpp"
#include "engine/node_access.hpp"
#include "io/slice_order.hpp"
#include "passes/overheads.hpp"
#include "passes/relabel.hpp"
#include "sort/key_sorter.hpp"
#include "sort/sorter.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kChunkHeaderBytes = kFrameHeaderBytes + 2 * sizeof(Rank);

// Two ranks and a direction would need 65 bits side by side. Numbering the arcs row by row of a triangle fits them in
// 64: rank r has two keys for each lesser rank, from this one on.
std::uint64_t first_key_of(std::uint64_t rank) { return rank * (rank - 1); }

std::uint64_t oriented_key(Rank source, Rank target) {
  return first_key_of(std::max(source, target)) + std::uint64_t{std::min(source, target)} * 2 +
         (source < target ? 1 : 0);
}

KeySorter<std::uint64_t> oriented_keys(Job& job, const NodeFile& ranks) {
  Context& context = job.context();
  const std::size_t memory = spare_after(context, relabel_overhead(context, {}));
  const std::size_t label_bytes = std::min<std::size_t>(memory / 2, job.nodes() * 2 * sizeof(Rank));
  KeySorter<std::uint64_t> keys(context, memory - label_bytes, context.threads());
  relabel_edges(job, ranks, {}, label_bytes, [&](unsigned worker, std::span<const RelabelledEdge> edges) {
    for (const RelabelledEdge& edge : edges) {
      if (edge.source != edge.target) keys.push(oriented_key(edge.source, edge.target), worker);
    }
  });
  return keys;
}

}  // namespace

class OrientedGraph::Writer {
 public:
  explicit Writer(OrientedGraph& graph)
      : graph_(&graph),
        edge_bytes_(sizeof(Rank) + (graph.keep_arcs_ ? 1 : 0)),
        chunk_(graph.context_->budget(), graph.chunk_bytes_),
        starts_(graph.context_->budget(), graph.chunk_bytes_ / sizeof(std::uint32_t)),
        ranks_(graph.context_->budget(), graph.chunk_bytes_ / edge_bytes_),
        arcs_(graph.context_->budget(), ranks_.size()) {}

  // Keys ascend, and may repeat.
  void add(std::uint64_t key) {
    if (key == std::exchange(last_key_, key)) return;
    while (key >= first_key_of(std::uint64_t{open_} + 1)) close_list();
    const auto lesser = static_cast<Rank>((key - first_key_of(open_)) / 2);
    if (size_ > starts_[open_ - first_] && ranks_[size_ - 1] == lesser) {
      arcs_[size_ - 1] = 2;
    } else {
      ranks_[size_] = lesser;
      arcs_[size_++] = 1;
    }
  }

  void finish() {
    while (open_ < graph_->ranks()) close_list();
    if (open_ > first_) flush();
  }

 private:
  // Leaves room in the chunk for another list of any length.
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
    put(ranks_.data(), size_);
    if (graph_->keep_arcs_) put(arcs_.data(), size_);
    graph_->file_.append(chunk_.span());
    graph_->edges_ += std::exchange(size_, 0);
    first_ = open_;
  }

  OrientedGraph* graph_;
  std::size_t edge_bytes_;
  Buffer<std::byte> chunk_;
  Buffer<std::uint32_t> starts_;
  Buffer<Rank> ranks_;
  Buffer<std::uint8_t> arcs_;
  Rank first_ = 0;
  Rank open_ = 0;
  std::uint32_t size_ = 0;
  std::uint64_t last_key_ = ~std::uint64_t{0};
};

OrientedGraph::OrientedGraph(Job& job, bool keep_arcs)
    : context_(&job.context()), keep_arcs_(keep_arcs), nodes_(job.context()), file_(job.context()) {
  const std::uint64_t arcs = job.store().view(*context_, View::out)->arcs();
  context_->phase("orient", "arcs", 3 * arcs);
  KeySorter<std::uint64_t> keys = oriented_keys(job, rank_nodes(job));
  // Eight bytes an edge keeps the arrays of every chunk aligned, and at most a third of a chunk unused.
  chunk_bytes_ = kChunkHeaderBytes + (std::size_t{context_->tuning().block_arcs} + 2 * longest_list_) * 8;
  Writer writer(*this);
  keys.sort();
  SliceOrder order(*context_);
  keys.for_each_slice([&](unsigned /*worker*/, std::uint64_t slice, std::span<std::uint64_t> sorted) {
    order.run(slice, [&] {
      for (const std::uint64_t key : sorted) writer.add(key);
    });
    context_->advance(sorted.size() * (job.info().directed ? 1 : 2));
  });
  writer.finish();
}

// A degree here counts repeated arcs and self-loops too. That spares a sort of the arcs, and any order is right.
NodeFile OrientedGraph::rank_nodes(Job& job) {
  NodeFile degrees(*context_, job.nodes(), sizeof(InAndOut));
  count_degrees(job, degrees);
  const std::size_t half = spare_after(*context_, 2 * kCursorBytes) / 2;
  Sorter<std::uint64_t> by_degree(*context_, half);
  NodeReader<InAndOut> reader(degrees);
  for (Node node = 0; node < job.nodes(); ++node) {
    const std::uint64_t degree = reader[node].out + (job.info().directed ? reader[node].in : 0);
    if (degree != 0) by_degree.push(join_halves(~low_half(std::min<std::uint64_t>(degree, kNoNode)), node));
  }
  Sorter<std::uint64_t> by_node(*context_, half);
  by_degree.sort();
  for (Rank rank = 0; !by_degree.empty(); by_degree.pop(), ++rank) {
    const Node node = low_half(by_degree.front());
    longest_list_ = std::max(longest_list_, std::min(rank, ~high_half(by_degree.front())));
    by_node.push(join_halves(node, rank));
    nodes_.push(node);
  }
  nodes_.finish();
  NodeFile ranks(*context_, job.nodes(), sizeof(Rank));
  NodeEditor<Rank> editor(ranks);
  for (by_node.sort(); !by_node.empty(); by_node.pop()) editor[high_half(by_node.front())] = low_half(by_node.front());
  editor.finish();
  return ranks;
}

RankLists OrientedGraph::read(std::uint64_t chunk, const Buffer<std::byte>& room) const {
  const Bytes contents = file_.read(chunk * chunk_bytes_, chunk_bytes_, room.span()).body;
  const auto* words = reinterpret_cast<const std::uint32_t*>(contents.data());
  RankLists lists{.first = words[0], .end = words[1], .starts = words + 2};
  lists.ranks = lists.starts + (lists.end - lists.first + 1);
  if (keep_arcs_) lists.arcs = reinterpret_cast<const std::uint8_t*>(lists.ranks + lists.start(lists.end));
  return lists;
}

}  // namespace graphmill
