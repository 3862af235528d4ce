// What the report shows, gathered from the analyses. It stays small whatever the graph.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "analyses/diameter.hpp"
#include "graphmill/report.hpp"
#include "report/folded_graph.hpp"
#include "report/histogram.hpp"

namespace graphmill::report {

// How many things have each size, for a log-log plot. Of points that would be drawn in one spot, it keeps the first.
class Distribution {
 public:
  void add(std::uint64_t size, std::uint64_t count);
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] std::uint64_t largest() const { return largest_; }
  // Those of size 0, which have no place on the plot.
  [[nodiscard]] std::uint64_t empty_ones() const { return empty_ones_; }

  // What has been added; nothing more can be after a resumption.
  auto saved_parts() { return std::tie(points_, largest_, empty_ones_); }

 private:
  std::vector<Point> points_;
  std::set<std::pair<int, int>> spots_;
  std::uint64_t largest_ = 0;
  std::uint64_t empty_ones_ = 0;
};

struct RankedNode {
  std::string name;  // not yet escaped
  double rank = 0;

  auto saved_parts() { return std::tie(name, rank); }
};

struct LinkedNode {
  std::string name;
  std::uint64_t in = 0;
  std::uint64_t out = 0;

  auto saved_parts() { return std::tie(name, in, out); }
};

struct Groups {
  std::uint64_t count = 0;
  Distribution sizes;

  auto saved_parts() { return std::tie(count, sizes); }
};

struct Findings {
  GraphInfo info;
  Distribution in_degrees;
  Distribution out_degrees;
  std::vector<LinkedNode> top_by_degree;
  Groups components;
  Groups strong_components;  // none if the graph is undirected
  Histogram weights;
  Histogram times;
  bool communities_declined = false;
  Groups communities;  // none if they were declined, or the graph is too large
  FoldedGraph folded;
  double modularity = 0;
  HopFigures distances;
  std::vector<RankedNode> top_by_rank;
  std::vector<double> rank_changes;  // by round
  Stats stats;                       // of all the analyses together

  // The distances are found last, and so are in no checkpoint.
  auto saved_parts() {
    return std::tie(in_degrees, out_degrees, top_by_degree, components, strong_components, weights, times, communities,
                    folded, modularity, top_by_rank, rank_changes);
  }
};

// Runs the analyses one after another, each with all the memory. A checkpoint holds the findings of those that have
// ended, and the one under way has its own.
Findings survey(const Graph& graph, const ReportOptions& options, const Settings& settings);

}  // namespace graphmill::report
