// Betweenness centrality: for each pair of nodes, a node's share of the shortest paths between them, summed.
// The method is Brandes's, from every source or from a sample.
#include "analyses/betweenness/brandes.hpp"
#include "analyses/betweenness/weighted_brandes.hpp"
#include "analyses/centrality/long_run.hpp"
#include "analyses/centrality/sample_error.hpp"
#include "analyses/centrality/source_searches.hpp"
#include "graphmill/error.hpp"
#include "graphmill/networks.hpp"
#include "graphmill/scramble.hpp"
#include "store/ids.hpp"

namespace graphmill {

auto fields_of(const BetweennessOptions& o) { return std::tie(o.exact, o.samples, o.sources, o.seed, o.weighted); }

namespace {

// A source takes as long as so many scans of the graph.
constexpr double kBrandesScans = 2;
constexpr double kWeightedBrandesScans = 6;

std::uint64_t count_path_sources(const BetweennessOptions& options, std::uint64_t nodes) {
  if ((options.exact ? 1 : 0) + (options.samples ? 1 : 0) + (options.sources.empty() ? 0 : 1) > 1)
    throw UsageError("--exact, --samples and --source each choose the sources; give only one of them");
  if (options.samples == 0U) throw UsageError("--samples must be 1 or more");
  if (options.samples) return std::min(*options.samples, nodes);
  return options.exact || nodes <= kMostNodesExactByDefault ? nodes : kDefaultSamples;
}

template <class Method>
SourceSearches searches_by(Job& job, Direction direction, Lengths lengths, PagedArray<PathScore>& scores) {
  const auto make = [&](std::deque<PathTable>& tables, std::size_t memory) {
    return [method = std::make_shared<Method>(job.context(), tables, scores, memory)](Node source, std::uint64_t) {
      method->add_paths_from(source);
    };
  };
  return {
      .views = routes(job, direction), .lengths = lengths, .bytes_a_node = Method::kBytesANode, .make_search = make};
}

}  // namespace

Stats betweenness(const Graph& graph, const BetweennessOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("betweenness", graph, options, settings);
  const bool weighted =
      options.weighted && job.use_weights({.by_option = true, .if_negative = "leave out --weighted to count hops"});
  std::uint64_t count = count_path_sources(options, job.nodes());
  const std::vector<Vertex> chosen = job.find_nodes(options.sources, "--source");
  if (!chosen.empty()) count = chosen.size();
  const bool exact = !chosen.empty() || count == job.nodes();
  if (options.exact) warn_of_long_run(job, count, weighted ? kWeightedBrandesScans : kBrandesScans, kSampleInstead);

  auto scores = std::make_unique<PagedArray<PathScore>>(job.context(), job.nodes());
  SourceSearches searches = weighted
                                ? searches_by<WeightedBrandes>(job, Direction::out, Lengths::tying_weights, *scores)
                                : searches_by<Brandes>(job, Direction::both, Lengths::hops, *scores);
  IdLookup ids(job.context(), job.store());
  searches.sources = count;
  searches.next_source = [&, drawn = 0U]() mutable {
    return chosen.empty() ? ids.node(Ordinal{shuffled(drawn++, job.nodes(), options.seed)}) : chosen[drawn++].node;
  };
  const double share = exact ? 1 : static_cast<double>(count) / static_cast<double>(job.nodes());
  const double scale = (job.info().directed ? 1 : 0.5) / share;
  SampleError error;
  const NodeColumn<double> values = searches.run(job, std::move(scores), [&](const PathScore& score) {
    error.add(score.total(), score.deviation(static_cast<double>(count)));
    return score.total() * scale;
  });

  job.summarise("sources", count);
  job.summarise("exact", std::uint64_t{exact ? 1U : 0U});
  if (!exact) job.summarise("expected_error", error.stated(share));
  job.write(values, {"betweenness"}, rows);
  return job.finish();
}

}  // namespace graphmill
