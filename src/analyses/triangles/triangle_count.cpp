// Edges are oriented by degree, so that each triangle is found once and hubs have short lists. A round holds as many
// lists as fit, and all threads stream the later lists past them. Rounds are as many as the memory demands.
// The oriented graph costs less than a checkpoint of it would, so a resumed run makes it again.
#include "analyses/triangles/triangle_count.hpp"

#include <algorithm>
#include <atomic>
#include <vector>

#include "analyses/triangles/held_lists.hpp"
#include "analyses/triangles/triangle_finder.hpp"
#include "store/arc_scan.hpp"

namespace graphmill {
namespace {

// Has all threads read the chunks from `first` on.
class ChunkScan {
 public:
  ChunkScan(Context& context, const OrientedGraph& graph) : context_(&context), graph_(&graph) {
    while (buffers_.size() < context.threads()) buffers_.push_back(graph.chunk_buffer());
  }

  void run(std::uint64_t first, const std::function<void(unsigned worker, const OrientedLists& lists)>& take) const {
    context_->for_each(graph_->chunks() - first, [&](unsigned worker, std::uint64_t task) {
      take(worker, graph_->read(first + task, buffers_[worker]));
      context_->advance(1);
    });
  }

 private:
  Context* context_;
  const OrientedGraph* graph_;
  std::vector<Buffer<std::byte>> buffers_;
};

// The checkpoint is `by_position` and the number of positions whose lists have been held.
void count_links(Job& job, const OrientedGraph& graph, NodeColumn<Neighbourhood>& by_position, Position& done) {
  Context& context = job.context();
  const ChunkScan scan(context, graph);
  const auto [cursors, mark_bytes, credit_bytes, list_bytes] =
      plan_memory(context, {{.least = kCursorBytes + graph.chunk_buffer().size() +
                                      std::size_t{context.threads()} * graph.longest_list() * sizeof(std::uint32_t)},
                            {.weight = 1, .most = context.threads() * TriangleFinder::most_bytes(graph)},
                            {.weight = 1},
                            {.weight = 6}});
  std::vector<TriangleFinder> finders;
  while (finders.size() < context.threads())
    finders.emplace_back(context.budget(), graph, mark_bytes / context.threads());
  HeldLists held(context, graph, list_bytes);
  while (done < graph.size()) {
    const OrientedLists& lists = held.load(done);
    job.begin_round("blocks", graph.chunks() - held.chunk());
    NodeSums credits(by_position, graph.size(), credit_bytes);
    std::atomic<std::uint64_t> compared = 0;
    scan.run(held.chunk(), [&](unsigned worker, const OrientedLists& streamed) {
      compared += finders[worker].find(streamed, lists, credits, worker);
    });
    credits.add_to(by_position, &Neighbourhood::links);
    done = lists.end;
    job.end_round({.active = lists.end - lists.first, .messages = compared});
  }
}

void count_neighbours(Context& context, const OrientedGraph& graph, NodeColumn<Neighbourhood>& by_position) {
  const ChunkScan scan(context, graph);
  NodeSums ends(by_position, graph.size(), spare_after(context, kCursorBytes));
  scan.run(0, [&](unsigned worker, const OrientedLists& lists) {
    for (Position position = lists.first; position < lists.end; ++position) {
      ends.add(worker, position, lists.of(position).size());
      for (const Position lesser : lists.of(position)) ends.add(worker, lesser, 1);
    }
  });
  ends.add_to(by_position, &Neighbourhood::neighbours);
}

NodeColumn<Neighbourhood> in_node_order(Job& job, const OrientedGraph& graph,
                                        const NodeColumn<Neighbourhood>& by_position, std::uint64_t links_per_credit) {
  NodeColumn<Neighbourhood> by_node(job);
  NodeReader<Neighbourhood> reader(by_position);
  auto nodes = graph.nodes_by_position().read();
  Shuffle<Neighbourhood> shuffle(by_node, job.context().spare());
  for (Position position = 0; position < graph.size(); ++position, nodes.pop()) {
    const auto [links, neighbours] = reader[position];
    if (links != 0) shuffle.send(0, nodes.front(), {links * links_per_credit, neighbours});
  }
  shuffle.scatter(by_node, [](Neighbourhood& own, const Neighbourhood& sent) { own = sent; });
  return by_node;
}

}  // namespace

NodeColumn<Neighbourhood> count_neighbourhoods(Job& job, Links links) {
  const bool directed = job.info().directed;
  NodeColumn<Neighbourhood> by_position(job);
  Position done = 0;
  job.resume(done, by_position);
  const OrientedGraph graph(job, links == Links::arcs && directed);
  count_links(job, graph, by_position, done);
  job.context().phase("gather");
  if (links == Links::arcs) count_neighbours(job.context(), graph, by_position);
  return in_node_order(job, graph, by_position, links == Links::arcs && !directed ? 2 : 1);
}

}  // namespace graphmill
