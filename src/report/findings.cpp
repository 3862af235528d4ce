#include "report/findings.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "analyses/leiden.hpp"
#include "analyses/wcc.hpp"
#include "formats/printable.hpp"
#include "passes/group_sizes.hpp"

namespace graphmill::report {
namespace {

constexpr std::size_t kTopNodes = 10;
constexpr std::size_t kLongestShownName = 200;  // in bytes
constexpr double kSpotsADecade = 40;
// In nodes and edges. Communities take longer than all the rest, and past this size more than a few seconds.
constexpr std::uint64_t kLargestWithCommunities = std::uint64_t{1} << 20;

// Bounds the wait for the diameter. A small graph can afford the searches that make it exact.
std::uint64_t affordable_searches(const GraphInfo& info) {
  constexpr std::uint64_t kWork = std::uint64_t{1} << 24;
  return std::clamp<std::uint64_t>(kWork / (info.nodes + info.edges), 16, 128);
}

std::string shown_name(const Value& id) {
  if (const auto* number = std::get_if<IntegerId>(&id)) return std::to_string(static_cast<std::uint64_t>(*number));
  const auto name = std::get<std::string_view>(id);
  std::size_t size = 0;
  while (size < std::min(name.size(), kLongestShownName)) size += first_character(name.substr(size)).bytes;
  return std::string(name.substr(0, size)) + (size < name.size() ? "\u2026" : "");
}

// From a row's node, and its label if the graph has any.
std::string shown_node(std::span<const Value> cells) {
  const std::string label = cells.size() > 1 ? shown_name(cells[1]) : "";
  return label.empty() ? shown_name(cells[0]) : label + " (" + shown_name(cells[0]) + ")";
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
               {shown_node(cells.first(cells.size() - 2)), in, out});
    if (top.size() > kTopNodes) top.pop_back();
  });
  return degree(graph, {}, rows, settings);
}

Groups measure_groups(const NodeFile& labels) {
  // n nodes make fewer than the square root of 2n different sizes.
  constexpr std::size_t kBytesASize = 64;
  const Claim claim(labels.context().budget(), kBytesASize * static_cast<std::size_t>(std::sqrt(2 * labels.nodes())));
  std::map<std::uint64_t, std::uint64_t> counts;
  for_each_group_size(labels, [&](std::uint64_t size) { ++counts[size]; });
  Groups groups;
  for (const auto& [size, count] : counts) {
    groups.count += count;
    groups.sizes.add(size, count);
  }
  return groups;
}

Stats survey_components(const Graph& graph, const Settings& settings, Findings& found) {
  Analysis job("wcc", graph, RowOptions{}, settings);
  found.components = measure_groups(weak_components(job, true));
  return job.finish();
}

Stats survey_communities(const Graph& graph, const Settings& settings, Findings& found) {
  const LeidenOptions options;
  Analysis job("leiden", graph, options, settings);
  const Communities communities = find_communities(job, options);
  found.communities = measure_groups(communities.labels);
  found.modularity = communities.modularity;
  return job.finish();
}

Stats survey_ranks(const Graph& graph, const Settings& settings, Findings& found) {
  PageRankOptions options;
  options.top = kTopNodes;
  RowCallback rows([&](std::span<const Value> cells) {
    found.top_by_rank.push_back({shown_node(cells.first(cells.size() - 1)), std::get<double>(cells.back())});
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

Findings survey(const Graph& graph, const Settings& settings) {
  Findings found;
  found.info = graph.info();
  std::vector steps{survey_degrees, survey_hubs, survey_components, survey_ranks};
  if (found.info.nodes + found.info.edges <= kLargestWithCommunities) steps.push_back(survey_communities);
  Job job(graph, settings, "report");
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
