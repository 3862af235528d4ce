// Betweenness centrality: for each pair of nodes, a node's share of the shortest paths between them, summed.
// Each thread takes one source at a time (brandes.hpp). A round is a few sources for each.
#include <cmath>
#include <deque>

#include "analyses/betweenness/brandes.hpp"
#include "graphmill/error.hpp"
#include "graphmill/networks.hpp"
#include "passes/analysis.hpp"
#include "passes/clustering.hpp"
#include "passes/long_run.hpp"
#include "passes/patches.hpp"
#include "passes/scramble.hpp"
#include "passes/sources.hpp"
#include "store/arc_scan.hpp"
#include "store/ids.hpp"
#include "store/node_map.hpp"

namespace graphmill {

auto fields_of(const BetweennessOptions& o) { return std::tie(o.exact, o.samples, o.sources, o.seed); }

namespace {

constexpr std::uint64_t kDefaultSamples = 256;
// A thread's sources in a round: enough to even out their costs, and more while they come to few arcs.
constexpr std::uint64_t kFewestSourcesARound = 4;
constexpr std::uint64_t kMostSourcesARound = 32;
constexpr std::uint64_t kArcsARound = std::uint64_t{1} << 24;
constexpr std::size_t kCpuCacheBytes = 32 * kMiB;

std::uint64_t count_path_sources(const BetweennessOptions& options, std::uint64_t nodes) {
  if ((options.exact ? 1 : 0) + (options.samples ? 1 : 0) + (options.sources.empty() ? 0 : 1) > 1)
    throw UsageError("--exact, --samples and --source each choose the sources; give only one of them");
  if (options.samples == 0U) throw UsageError("--samples must be 1 or more");
  if (options.samples) return std::min(*options.samples, nodes);
  return options.exact || nodes <= kMostNodesExactByDefault ? nodes : kDefaultSamples;
}

void copy_distinct_arcs(Context& context, const Adjacency& view, ArcTable<Node>& table) {
  table.fill([&](const auto& add) {
    std::uint64_t last = ~std::uint64_t{0};
    for (ArcScan scan(context, view); const ArcBlock* block = scan.next(); context.advance(block->arcs())) {
      for (std::uint32_t i = 0; i < block->nodes; ++i) {
        const Node node = block->first_node + i;
        for (const Node target : block->of(i)) {
          const std::uint64_t arc = join_halves(node, target);
          if (std::exchange(last, arc) != arc && target != node) add(node, target);
        }
      }
    }
  });
}

// The arcs out, and last the arcs in.
using PathTables = std::deque<ArcTable<Node>>;

PathTables copy_views(Context& context, const Routes& views) {
  context.phase("copy", "edges", views.front()->arcs() * views.size());
  PathTables tables;
  for (const auto& view : views) tables.emplace_back(context, view->nodes(), view->arcs());
  context.for_each(views.size(), [&](unsigned, std::uint64_t i) { copy_distinct_arcs(context, *views[i], tables[i]); });
  return tables;
}

// A thin level's nodes share no pages, in the caches of scratch or of the CPU, unless they are numbered by place.
bool wants_places(Job& job, const Routes& views, PathTables& tables) {
  return Brandes::bytes_wanted(job.nodes()) > std::min(job.context().spare(), kCpuCacheBytes) &&
         can_cluster(job, views) && is_long(job.context(), job.nodes(), neighbours_in(tables.front()));
}

// Goes on from `done` sources to `count`.
void score_paths(Job& job, PathTables tables, PagedArray<PathScore>& scores, std::uint64_t& done, std::uint64_t count,
                 const std::function<Node(std::uint64_t)>& source_at) {
  Context& context = job.context();
  const std::uint64_t arcs = tables.front().arcs.size();
  std::vector<PagedBytes*> arrays;
  for (ArcTable<Node>& table : tables) arrays.insert(arrays.end(), {&table.records, &table.arcs});
  arrays.push_back(&scores);

  const std::size_t each =
      std::min<std::uint64_t>(context.spare() / 2 / context.threads(), Brandes::bytes_wanted(job.nodes()));
  std::deque<Brandes> searches;
  while (searches.size() < std::min<std::uint64_t>(context.threads(), count))
    searches.emplace_back(context, tables.front(), tables.back(), scores, each);
  share_memory(context.spare(), arrays);

  const std::uint64_t batch =
      searches.size() * std::clamp(kArcsARound / (arcs + job.nodes()), kFewestSourcesARound, kMostSourcesARound);
  context.expect_rounds(job.rounds_done() + (count - done + batch - 1) / batch);
  while (done < count) {
    std::vector<Node> sources;
    while (sources.size() < std::min(batch, count - done)) sources.push_back(source_at(done + sources.size()));
    job.begin_round("sources", sources.size());
    std::atomic<std::size_t> next = 0;
    context.for_each(searches.size(), [&](unsigned /*worker*/, std::uint64_t search) {
      for (std::size_t i = next++; i < sources.size(); i = next++, context.advance(1))
        searches[search].add_paths_from(sources[i], (done + i) % 2 == 0);
    });
    done += sources.size();
    job.end_round({.active = sources.size()});
  }
}

// The two halves of a sample are estimates in their own right, and differ by twice the error of their mean.
double error_of_sample(PagedArray<PathScore>& scores, double sampled) {
  WideSum total;
  WideSum disagreement;
  auto score_of = scores.cursor();
  for (Node node = 0; node < scores.size(); ++node) {
    const PathScore& score = score_of[node];
    if (score.total() != 0) total.add(WideSum(WideReal::of(score.total())));
    if (score.lead() != 0) disagreement.add(WideSum(WideReal::of(std::fabs(score.lead()))));
  }
  return disagreement.empty() ? 0 : disagreement.value() * (std::sqrt(1 - sampled) / total.value());
}

// Returns the map from places to nodes, if the values are by place.
std::shared_ptr<const Adjacency> find_betweenness(Analysis& job, const BetweennessOptions& options,
                                                  States<double>& values) {
  Context& context = job.context();
  std::uint64_t count = count_path_sources(options, job.nodes());
  const std::vector<Vertex> chosen = find_nodes(job, options.sources, "--source");
  if (!chosen.empty()) count = chosen.size();
  const bool exact = !chosen.empty() || count == job.nodes();
  if (options.exact) warn_of_long_run(job, count, 2, "--samples");
  const Routes views = routes(job, Direction::both);

  PagedArray<PathScore> scores(context, job.nodes());
  std::uint64_t done = 0;
  bool by_place = false;
  job.resume(scores, done, by_place);
  PathTables tables;
  if (!by_place) tables = copy_views(context, views);
  if (done == 0) by_place = wants_places(job, views, tables);
  ClusteredRoutes clustered;
  std::optional<NodeMap> place_of;
  if (by_place) {
    tables.clear();
    clustered = cluster_routes(job, views);
    tables = copy_views(context, clustered.routes);
    place_of.emplace(context, *clustered.places);
  }
  NodeEditor<double> editor(values);
  IdLookup ids(context, job.store());
  score_paths(job, std::move(tables), scores, done, count, [&](std::uint64_t i) {
    if (chosen.empty() && exact) return static_cast<Node>(i);
    const Node node = chosen.empty() ? ids.node(Ordinal{shuffled(i, job.nodes(), options.seed)}) : chosen[i].node;
    return by_place ? (*place_of)(node) : node;
  });

  const double sampled = exact ? 1 : static_cast<double>(count) / static_cast<double>(job.nodes());
  job.summarise("sources", count);
  job.summarise("exact", std::uint64_t{exact ? 1U : 0U});
  if (!exact) job.summarise("expected_error", error_of_sample(scores, sampled));
  const double scale = (job.info().directed ? 1 : 0.5) / sampled;
  auto score_of = scores.cursor();
  for (Node node = 0; node < job.nodes(); ++node) editor[node] = score_of[node].total() * scale;
  editor.finish();
  return clustered.placed;
}

}  // namespace

Stats betweenness(const Graph& graph, const BetweennessOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("betweenness", graph, options, settings);
  States<double> values(job);
  if (const auto placed = find_betweenness(job, options, values)) permute_states(values, *placed);
  job.write(values, {"betweenness"}, rows);
  return job.finish();
}

}  // namespace graphmill
