#include "report/findings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "analyses/leiden.hpp"
#include "analyses/scc.hpp"
#include "analyses/wcc.hpp"
#include "report/edge_values.hpp"
#include "report/html.hpp"
#include "scaffold/groups.hpp"

namespace graphmill::report {
namespace {

constexpr std::size_t kTopNodes = 10;
constexpr std::size_t kMappedCommunities = 40;
constexpr double kSpotsADecade = 40;
// In nodes and edges. Communities take longer than all the rest, and past this size more than a few dozen seconds.
constexpr std::uint64_t kLargestWithCommunities = 10'000'000;

// Bounds the wait for the diameter. A small graph can afford the searches that make it exact.
std::uint64_t affordable_searches(const GraphInfo& info) {
  constexpr std::uint64_t kWork = std::uint64_t{1} << 24;
  return std::clamp<std::uint64_t>(kWork / (info.nodes + info.edges), 16, 128);
}

// From a row's node, and its label if the graph has any.
std::string node_of_row(std::span<const Value> cells) {
  return shown_node(cells[0], cells.size() > 1 ? std::get<std::string_view>(cells[1]) : "");
}

void add_stats(Stats& total, const Stats& part) {
  for (const auto& [phase, seconds] : part.seconds) {
    const auto same = std::find_if(total.seconds.begin(), total.seconds.end(),
                                   [&name = phase](const auto& entry) { return entry.first == name; });
    (same != total.seconds.end() ? *same : total.seconds.emplace_back(phase, 0)).second += seconds;
  }
  total.rounds.insert(total.rounds.end(), part.rounds.begin(), part.rounds.end());
  total.peak_rss_bytes = std::max(total.peak_rss_bytes, part.peak_rss_bytes);
  total.peak_scratch_bytes = std::max(total.peak_scratch_bytes, part.peak_scratch_bytes);
  total.bytes_read += part.bytes_read;
  total.bytes_written += part.bytes_written;
  total.resumed_from_round = std::max(total.resumed_from_round, part.resumed_from_round);
  total.memory = part.memory;
  total.threads = part.threads;
}

Stats survey_degrees(const Graph& graph, const Settings& settings, Findings& found) {
  RowCallback rows([&](std::span<const Value> cells) {
    const auto size = std::get<std::uint64_t>(cells[0]);
    found.in_degrees.add(size, std::get<std::uint64_t>(cells[1]));
    found.out_degrees.add(size, std::get<std::uint64_t>(cells[2]));
  });
  return degree(graph, {{}, /*histogram=*/true}, rows, settings);
}

// The analysis's own top rows go by one direction only.
Stats survey_hubs(const Graph& graph, const Settings& settings, Findings& found) {
  std::vector<LinkedNode>& top = found.top_by_degree;
  RowCallback rows([&](std::span<const Value> cells) {
    const auto in = std::get<std::uint64_t>(cells[cells.size() - 2]);
    const auto out = std::get<std::uint64_t>(cells.back());
    const auto stays_ahead = [&](const LinkedNode& other) { return other.in + other.out >= in + out; };
    if (top.size() == kTopNodes && stays_ahead(top.back())) return;
    top.insert(std::partition_point(top.begin(), top.end(), stays_ahead),
               {node_of_row(cells.first(cells.size() - 2)), in, out});
    if (top.size() > kTopNodes) top.pop_back();
  });
  return degree(graph, {}, rows, settings);
}

// Also keeps the largest in `mapped`, if that is given; of equals, those with the least keys.
Groups measure_groups(Analysis& job, const NodeFile& labels, std::vector<Community>* mapped = nullptr) {
  // n nodes make fewer than the square root of 2n different sizes.
  constexpr std::size_t kBytesASize = 64;
  const Claim claim(labels.context().budget(), kBytesASize * static_cast<std::size_t>(std::sqrt(2 * labels.nodes())));
  std::map<std::uint64_t, std::uint64_t> counts;
  std::mutex counting;
  const auto count_size = [&](unsigned /*worker*/, const Group& group) {
    const std::lock_guard lock(counting);
    ++counts[group.size];
    if (mapped == nullptr) return;
    const Community community{static_cast<std::uint32_t>(group.label), group.size};
    const auto precedes = [](const Community& a, const Community& b) {
      return a.nodes != b.nodes ? a.nodes > b.nodes : a.label < b.label;
    };
    mapped->insert(std::ranges::upper_bound(*mapped, community, precedes), community);
    if (mapped->size() > kMappedCommunities) mapped->pop_back();
  };
  find_groups(job, labels, GroupLabel::key, job.memory(1), count_size, nullptr);
  Groups groups;
  for (const auto& [size, count] : counts) {
    groups.count += count;
    groups.sizes.add(size, count);
  }
  return groups;
}

Stats survey_components(const Graph& graph, const Settings& settings, Findings& found) {
  Analysis job("wcc", graph, RowOptions{}, settings);
  found.components = measure_groups(job, weak_components(job, true));
  return job.finish();
}

Stats survey_strong_components(const Graph& graph, const Settings& settings, Findings& found) {
  Analysis job("scc", graph, RowOptions{}, settings);
  found.strong_components = measure_groups(job, strong::find_components(job));
  return job.finish();
}

Stats survey_edge_values(const Graph& graph, const Settings& settings, Findings& found) {
  Job job(graph, settings, "");
  found.weights = measure_weights(job.context(), job.store());
  found.times = measure_times(job.context(), job.store());
  return job.finish();
}

Stats survey_communities(const Graph& graph, const Settings& settings, Findings& found) {
  const LeidenOptions options;
  Analysis job("leiden", graph, options, settings);
  const Communities communities = find_communities(job, options);
  std::vector<Community> mapped;
  found.communities = measure_groups(job, communities.labels, &mapped);
  found.folded = fold(job, communities.labels, std::move(mapped));
  found.modularity = communities.modularity;
  return job.finish();
}

Stats survey_ranks(const Graph& graph, const Settings& settings, Findings& found) {
  PageRankOptions options;
  options.top = kTopNodes;
  RowCallback rows([&](std::span<const Value> cells) {
    found.top_by_rank.push_back({node_of_row(cells.first(cells.size() - 1)), std::get<double>(cells.back())});
  });
  Stats stats = pagerank(graph, options, rows, settings);
  found.rank_changes = stats.changes;
  return stats;
}

}  // namespace

void Distribution::add(std::uint64_t size, std::uint64_t count) {
  if (size == 0) empty_ones_ += count;
  if (size == 0 || count == 0) return;
  largest_ = std::max(largest_, size);
  const Point point{static_cast<double>(size), static_cast<double>(count)};
  const auto spot = [](double value) { return static_cast<int>(std::lround(kSpotsADecade * std::log10(value))); };
  if (spots_.emplace(spot(point.x), spot(point.y)).second) points_.push_back(point);
}

Findings survey(const Graph& graph, const ReportOptions& options, const Settings& settings) {
  Findings found;
  found.info = graph.info();
  found.communities_declined = !options.communities.value_or(true);
  const bool communities = options.communities.value_or(found.info.nodes + found.info.edges <= kLargestWithCommunities);
  std::vector steps{survey_degrees, survey_hubs, survey_edge_values, survey_components, survey_ranks};
  if (found.info.directed) steps.push_back(survey_strong_components);
  if (communities) steps.push_back(survey_communities);
  Job job(graph, settings, communities ? "report with communities" : "report");
  job.resume(found);
  while (job.rounds_done() < steps.size()) {
    add_stats(found.stats, steps[job.rounds_done()](graph, settings, found));
    job.end_round({});
  }
  found.distances = measure_distances(graph, {.max_searches = affordable_searches(found.info)}, settings);
  add_stats(found.stats, found.distances.stats);
  found.stats.resumed_from_round = std::max(found.stats.resumed_from_round, job.finish().resumed_from_round);
  return found;
}

}  // namespace graphmill::report
