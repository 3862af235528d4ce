// The diameter is the most hops between two nodes that are connected at all, with edges followed both ways. The
// effective diameter is the number of hops, interpolated, within which 90 % of sampled connected pairs lie.
//
// A search from every node is out of the question. Instead each search bounds how far every other node can be from the
// rest, and rules out those that cannot beat the longest distance seen (diameter/bounds.hpp). Most real graphs need a
// few dozen searches. One whose nodes are all alike, such as a long cycle, may need one for every other node.
// The pairs come from searches from a sample of the nodes (diameter/hop_sample.hpp).

#include "analyses/diameter.hpp"

#include <array>
#include <limits>

#include "analyses/diameter/bounds.hpp"
#include "analyses/diameter/hop_sample.hpp"
#include "graphmill/error.hpp"

namespace graphmill {

auto fields_of(const DiameterOptions& o) { return std::tie(o.max_searches); }

namespace {

double steps_to_effective_share(const std::vector<double>& shares) {
  for (std::size_t i = 1; i < shares.size(); ++i) {
    if (shares[i] < kEffectiveShare) continue;
    return static_cast<double>(i - 1) + (kEffectiveShare - shares[i - 1]) / (shares[i] - shares[i - 1]);
  }
  return 0;
}

HopFigures search_distances(Analysis& job, const DiameterOptions& options) {
  if (options.max_searches == 0) throw UsageError("--max-searches must be at least 1");
  const Routes undirected{job.store().view(job.context(), job.info().directed ? View::simple : View::out)};
  HopSearch search(job, undirected);
  DiameterBounds bounds(job, search);
  HopSample sample(job, undirected, search);
  bool prepared = false;
  // Finding the components may save a checkpoint, from which the preparation starts again.
  job.resume(prepared, search, bounds, sample);
  if (!prepared) {
    bounds.list_candidates(*undirected[0]);
    sample.draw(bounds.candidates());
    prepared = true;
  }
  bounds.narrow(options.max_searches.value_or(std::numeric_limits<std::uint64_t>::max()));
  sample.count(bounds.first_depth());

  HopFigures found;
  found.lower_bound = bounds.lower();
  found.upper_bound = bounds.upper();
  found.sampled_sources = sample.sources();
  found.shares = sample.shares();
  found.hops_a_step = sample.hops_a_step();
  found.effective_diameter = steps_to_effective_share(found.shares) * static_cast<double>(found.hops_a_step);
  job.context().summarise("searches", bounds.searches());
  return found;
}

}  // namespace

HopFigures measure_distances(const Graph& graph, const DiameterOptions& options, const Settings& settings) {
  Analysis job("diameter", graph, options, settings);
  HopFigures found = search_distances(job, options);
  found.stats = job.finish();
  return found;
}

Stats diameter(const Graph& graph, const DiameterOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("diameter", graph, options, settings);
  const HopFigures found = search_distances(job, options);

  job.context().phase("write");
  rows.begin(std::array<std::string_view, 2>{"measure", "value"});
  const auto send = [&](std::string_view measure, auto value) {
    rows.row(std::array<Value, 2>{measure, value});
    job.context().summarise(std::string(measure), value);
  };
  if (found.lower_bound == found.upper_bound) send("diameter", found.lower_bound);
  if (options.max_searches) {
    send("lower_bound", found.lower_bound);
    send("upper_bound", found.upper_bound);
  }
  send("effective_diameter", found.effective_diameter);
  rows.end();
  return job.finish();
}

}  // namespace graphmill
