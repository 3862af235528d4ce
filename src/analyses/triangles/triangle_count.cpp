// Edges are oriented by degree, so that each triangle is found once and hubs have short lists. A round holds as many
// lists as fit, and all threads stream the later lists past them. Rounds are as many as the memory demands.
// The oriented graph costs less than a checkpoint of it would, so a resumed run makes it again.
#include "analyses/triangles/triangle_count.hpp"

#include <algorithm>
#include <atomic>
#include <vector>

#include "analyses/triangles/held_lists.hpp"
#include "analyses/triangles/triangle_finder.hpp"
#include "passes/overheads.hpp"

namespace graphmill {
namespace {

// The parts of the memory that the finders' marks and the tally of credits take. The held lists get the rest.
constexpr std::size_t kMarksShare = 8;
constexpr std::size_t kCreditsShare = 6;
// More marks than this would miss the CPU's cache, and lists that reach so far are short.
constexpr std::size_t kMostMarkBytes = 8 * kMiB;

// Has all threads read the chunks from `first` on.
class ChunkScan {
 public:
  ChunkScan(Context& context, const OrientedGraph& graph) : context_(&context), graph_(&graph) {
    while (buffers_.size() < context.threads()) buffers_.push_back(graph.chunk_room());
  }

  void run(std::uint64_t first, const std::function<void(unsigned worker, const RankLists& lists)>& take) const {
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

// The checkpoint is `by_rank` and the number of ranks whose lists have been held.
void count_links(Job& job, const OrientedGraph& graph, NodeFile& by_rank, Rank& done) {
  Context& context = job.context();
  const ChunkScan scan(context, graph);
  const std::size_t mark_bytes = std::min(context.spare() / kMarksShare / context.threads(), kMostMarkBytes);
  std::vector<TriangleFinder> finders;
  while (finders.size() < context.threads()) finders.emplace_back(context.budget(), graph, mark_bytes);
  const std::size_t memory = spare_after(context, kCursorBytes + graph.chunk_room().size());
  HeldLists held(context, graph, memory - memory / kCreditsShare);
  while (done < graph.ranks()) {
    const RankLists& lists = held.load(done);
    job.begin_round("blocks", graph.chunks() - held.chunk());
    NodeTally credits(context, graph.ranks(), memory / kCreditsShare);
    std::atomic<std::uint64_t> compared = 0;
    scan.run(held.chunk(), [&](unsigned worker, const RankLists& streamed) {
      compared += finders[worker].find(streamed, lists, credits, worker);
    });
    credits.add_to<Neighbourhood>(by_rank, [](Neighbourhood& state, std::uint64_t links) { state.links += links; });
    done = lists.end;
    job.end_round({.active = lists.end - lists.first, .messages = compared});
  }
}

void count_neighbours(Context& context, const OrientedGraph& graph, NodeFile& by_rank) {
  const ChunkScan scan(context, graph);
  NodeTally ends(context, graph.ranks(), spare_after(context, kCursorBytes));
  scan.run(0, [&](unsigned worker, const RankLists& lists) {
    for (Rank rank = lists.first; rank < lists.end; ++rank) {
      ends.add(worker, rank, lists.of(rank).size());
      for (const Rank lesser : lists.of(rank)) ends.add(worker, lesser, 1);
    }
  });
  ends.add_to<Neighbourhood>(by_rank, [](Neighbourhood& state, std::uint64_t count) { state.neighbours = count; });
}

States<Neighbourhood> in_node_order(Job& job, const OrientedGraph& graph, const NodeFile& by_rank,
                                    std::uint64_t links_per_credit) {
  Context& context = job.context();
  Sorter<WideKey> sorter(context, spare_after(context, 3 * kCursorBytes));
  NodeReader<Neighbourhood> reader(by_rank);
  auto nodes = graph.nodes_by_rank().read();
  for (Rank rank = 0; rank < graph.ranks(); ++rank, nodes.pop()) {
    const auto [links, neighbours] = reader[rank];
    if (links != 0) sorter.push({links * links_per_credit, join_halves(nodes.front(), low_half(neighbours))});
  }
  States<Neighbourhood> by_node(job);
  NodeEditor<Neighbourhood> editor(by_node);
  for (sorter.sort(); !sorter.empty(); sorter.pop()) {
    editor[high_half(sorter.front().high)] = {sorter.front().low, low_half(sorter.front().high)};
  }
  editor.finish();
  return by_node;
}

}  // namespace

States<Neighbourhood> count_neighbourhoods(Job& job, Links links) {
  const bool directed = job.info().directed;
  States<Neighbourhood> by_rank(job);
  Rank done = 0;
  job.resume(done, by_rank);
  const OrientedGraph graph(job, links == Links::arcs && directed);
  count_links(job, graph, by_rank, done);
  job.context().phase("gather");
  if (links == Links::arcs) count_neighbours(job.context(), graph, by_rank);
  return in_node_order(job, graph, by_rank, links == Links::arcs && !directed ? 2 : 1);
}

}  // namespace graphmill
