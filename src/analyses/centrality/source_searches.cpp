#include "analyses/centrality/source_searches.hpp"

#include "engine/locality/locality_order.hpp"
#include "store/node_map.hpp"

namespace graphmill {
namespace {

// A thread's sources in a round: enough to even out their costs, and more while they come to few arcs.
constexpr std::uint64_t kFewestSourcesARound = 4;
constexpr std::uint64_t kMostSourcesARound = 32;
constexpr std::uint64_t kArcsARound = std::uint64_t{1} << 24;
constexpr std::size_t kCpuCacheBytes = 32 * kMiB;

std::deque<PathTable> copy_views(Context& context, const Routes& views, Lengths lengths) {
  context.phase("copy", "edges", views.front()->arcs() * views.size());
  std::deque<PathTable> tables;
  for (const auto& view : views) tables.emplace_back(context, *view, lengths);
  context.for_each(views.size(), [&](unsigned, std::uint64_t i) { tables[i].copy(context, *views[i], lengths); });
  return tables;
}

// A narrow frontier's nodes share no pages, in the caches of scratch or of the CPU, unless they are in locality order.
bool wants_locality(Job& job, const SourceSearches& searches, PathTable& table) {
  return job.nodes() * searches.bytes_a_node > std::min(job.context().spare(), kCpuCacheBytes) &&
         job.ranks().count() == 1 && can_cluster(job, searches.views) &&
         is_long(job.context(), job.nodes(), neighbours_in(table));
}

}  // namespace

// On several ranks, each makes all the searches.
std::shared_ptr<const Adjacency> SourceSearches::add_to(Analysis& job, PagedBytes& scores) const {
  Context& context = job.context();
  std::uint64_t done = 0;
  bool localised = false;
  job.resume(scores, done, localised);
  std::deque<PathTable> tables;
  if (!localised) tables = copy_views(context, views, lengths);
  if (done == 0) localised = wants_locality(job, *this, tables.front());
  ClusteredRoutes clustered;
  std::optional<NodeMap> position_of;
  if (localised) {
    tables.clear();
    clustered = cluster_routes(job, views);
    tables = copy_views(context, clustered.routes, lengths);
    position_of.emplace(context, *clustered.positions);
  }

  const auto each = std::min<std::uint64_t>(context.spare() / 2 / context.threads(), job.nodes() * bytes_a_node);
  std::vector<Search> searches;
  while (searches.size() < std::min<std::uint64_t>(context.threads(), sources))
    searches.push_back(make_search(tables, each));
  std::vector<PagedBytes*> arrays;
  for (PathTable& table : tables) arrays.insert(arrays.end(), {&table.records, &table.arcs, &table.lengths});
  arrays.push_back(&scores);
  share_memory(context.spare(), arrays);

  const std::uint64_t affordable = kArcsARound / (tables.front().arcs.size() + job.nodes());
  const std::uint64_t batch =
      job.job().ranks().of_first(context.threads() * std::clamp(affordable, kFewestSourcesARound, kMostSourcesARound));
  context.expect_rounds(job.rounds_done() + (sources - done + batch - 1) / batch);
  for (std::uint64_t skipped = 0; skipped < done; ++skipped) next_source();
  for (const std::uint64_t resumed_at = done; done < sources;) {
    std::vector<Node> nodes(std::min(batch, sources - done));
    std::ranges::generate(nodes, [&] { return localised ? (*position_of)(next_source()) : next_source(); });
    job.begin_round("sources", nodes.size());
    std::atomic<std::size_t> next = 0;
    context.for_each(searches.size(), [&](unsigned /*worker*/, std::uint64_t search) {
      for (std::size_t i = next++; i < nodes.size(); i = next++, context.advance(1))
        searches[search](nodes[i], done - resumed_at + i);
    });
    done += nodes.size();
    job.end_round({.active = nodes.size()});
  }
  return clustered.inverse;
}

}  // namespace graphmill
