// Harmonic and closeness centrality. HyperBall counts hops from many nodes at once, in a round for each hop. A search
// from each source takes weights too, and costs no more on a deep graph than on a shallow one.
#include "analyses/centrality/long_run.hpp"
#include "analyses/centrality/source_searches.hpp"
#include "analyses/diameter/hop_search.hpp"
#include "analyses/harmonic/measure.hpp"
#include "graphmill/error.hpp"
#include "graphmill/networks.hpp"
#include "graphmill/scramble.hpp"
#include "store/ids.hpp"

namespace graphmill {

auto fields_of(const ClosenessOptions& o) {
  return std::tie(o.direction, o.exact, o.registers, o.seed, o.weighted, o.samples);
}

namespace {

constexpr std::uint64_t kDefaultRegisters = 256;
constexpr std::uint64_t kMostRegisters = std::uint64_t{1} << 20;
// A round of HyperBall sends a cache line along each arc. It and a search take as long as so many scans of the graph.
constexpr double kBallRoundScans = 5;
constexpr double kSearchScans = 2;
constexpr std::uint32_t kDepthProbes = 3;
// On a shallower graph searches win only if it is tiny, and then nothing is slow.
constexpr double kLeastDepthForSearches = 200;

// About how many rounds of HyperBall are busy: twice the mean hops from a node, at the most of a few. The greatest hops
// would overrate a graph with a thin tail, whose rounds cost little.
double probe_depth(Analysis& job, const Routes& along) {
  IdLookup ids(job.context(), job.store());
  HopSearch search(job, along);
  std::uint64_t most = 0;
  for (std::uint32_t probe = 0; probe < std::min<std::uint64_t>(kDepthProbes, job.nodes()); ++probe) {
    const NodeColumn<Hops>& hops = search.run_from(ids.node(Ordinal{shuffled(probe, job.nodes(), 0)}));
    most = std::max(most, hops.fold([](Hops h) { return std::uint64_t{h == Bfs::kNothing ? 0 : h}; }, std::plus{}));
  }
  return 2 * static_cast<double>(most) / static_cast<double>(job.nodes());
}

NodeColumn<double> measure_nodes(Analysis& job, Measure measure, const ClosenessOptions& options) {
  const bool weighted =
      options.weighted && job.use_weights({.by_option = true, .if_negative = "leave out --weighted to count hops"});
  const bool by_default = !options.exact && !options.registers && !options.samples;
  const bool exact = options.exact || (by_default && job.nodes() <= kMostNodesExactByDefault);
  // The distances to a node travel with the arcs, and those from it against them.
  Direction direction = options.direction;
  if (direction != Direction::both) direction = direction == Direction::in ? Direction::out : Direction::in;
  const Routes along = job.routes(direction);
  const auto by_searches = [&](std::uint64_t samples) {
    if (samples >= job.nodes()) warn_of_long_run(job, job.nodes(), kSearchScans, kSampleInstead);
    return measure_by_searches(job, measure, along, weighted, samples, options.seed);
  };
  if (weighted || options.samples) return by_searches(exact ? job.nodes() : options.samples.value_or(kDefaultSamples));

  const auto registers = exact ? std::nullopt : std::optional(options.registers.value_or(kDefaultRegisters));
  const std::uint64_t passes = hyperball_passes(job.nodes(), registers);
  const double depth = probe_depth(job, along);
  const double pass_scans = kBallRoundScans * std::max(depth, 1.0);
  const bool searches_win = kSearchScans * static_cast<double>(job.nodes()) < pass_scans * static_cast<double>(passes);
  if (searches_win && depth >= kLeastDepthForSearches && !options.registers) return by_searches(job.nodes());
  const std::string advice =
      fmt::format("each takes {:.0f} rounds or more, and --samples gives a quicker estimate", depth);
  warn_of_long_run(job, passes, pass_scans, exact ? kSampleInstead : advice);
  return measure_by_hyperball(job, measure, along, registers, options.seed);
}

Stats write_measure(std::string_view name, Measure measure, const Graph& graph, const ClosenessOptions& options,
                    RowSink& rows, const Settings& settings) {
  if (options.exact && options.registers) throw UsageError("--registers is for an estimate, and not for --exact");
  if (options.exact && options.samples) throw UsageError("--samples is for an estimate, and not for --exact");
  if (options.registers && (options.samples || options.weighted))
    throw UsageError("--registers goes with neither --samples nor --weighted, which search from sources");
  if (options.registers == 0U || options.registers > kMostRegisters)
    throw UsageError(fmt::format("--registers must be from 1 to {}", kMostRegisters));
  if (options.samples == 0U) throw UsageError("--samples must be 1 or more");
  Analysis job(name, graph, options, settings);
  job.write(measure_nodes(job, measure, options), {name}, rows);
  return job.finish();
}

}  // namespace

Stats harmonic(const Graph& graph, const ClosenessOptions& options, RowSink& rows, const Settings& settings) {
  return write_measure("harmonic", Measure::harmonic, graph, options, rows, settings);
}

Stats closeness(const Graph& graph, const ClosenessOptions& options, RowSink& rows, const Settings& settings) {
  return write_measure("closeness", Measure::closeness, graph, options, rows, settings);
}

}  // namespace graphmill
