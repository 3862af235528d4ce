// The layout is stress majorization: it moves each disc to where its distances on the page best match those in the
// graph. It uses only arithmetic and square roots, which round alike on every CPU.
#include "report/community_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>

#include "report/html.hpp"
#include "report/plot.hpp"

namespace graphmill::report {
namespace {

// In the units of the view box.
constexpr Point kMapSize{480, 360};
constexpr double kLargestRadius = 34;
constexpr double kLeastRadius = 3;
constexpr double kLeastNumberedRadius = 11;
constexpr double kGap = 5;
constexpr double kThickestLink = 7;
constexpr double kShareCovered = 0.14;  // by the discs together, at most
constexpr int kLayoutRounds = 300;

using Links = std::set<std::pair<std::size_t, std::size_t>>;
using Matrix = std::vector<std::vector<double>>;

double gap_between(Point a, Point b) {
  return std::max(std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)), 1e-9);
}

Links strongest_links(const FoldedGraph& graph) {
  Links links;
  for (std::size_t a = 0; a < graph.communities.size(); ++a) {
    std::vector<std::size_t> others(graph.communities.size());
    std::iota(others.begin(), others.end(), 0);
    std::erase_if(others, [&](std::size_t b) { return b == a || graph.edges(a, b) == 0; });
    std::ranges::stable_sort(others, std::greater{}, [&](std::size_t b) { return graph.edges(a, b); });
    others.resize(std::min(others.size(), kLinksACommunity));
    for (const std::size_t b : others) links.emplace(std::min(a, b), std::max(a, b));
  }
  return links;
}

// Along the links, of which the weakest are twice as long as the strongest.
Matrix path_lengths(const FoldedGraph& graph, const Links& links, double strongest) {
  const std::size_t size = graph.communities.size();
  Matrix lengths(size, std::vector(size, HUGE_VAL));
  for (const auto& [a, b] : links) {
    lengths[a][b] = lengths[b][a] = 2 - std::sqrt(static_cast<double>(graph.edges(a, b)) / strongest);
  }
  for (std::size_t via = 0; via < size; ++via) {
    for (std::vector<double>& from : lengths) {
      for (std::size_t to = 0; to < size; ++to) from[to] = std::min(from[to], from[via] + lengths[via][to]);
    }
  }
  // Parts that no path joins lie side by side.
  double longest = 1;
  for (const std::vector<double>& from : lengths) {
    for (const double length : from) longest = length == HUGE_VAL ? longest : std::max(longest, length);
  }
  for (std::vector<double>& from : lengths) std::ranges::replace(from, HUGE_VAL, 0.6 * longest + 1);
  return lengths;
}

std::vector<Point> lay_out(const Matrix& lengths) {
  constexpr Point kGoldenTurn{-0.7373688780783197, 0.6754902942615238};
  std::vector<Point> points;
  for (Point way{1, 0}; points.size() < lengths.size();) {
    const double radius = std::sqrt(static_cast<double>(points.size()));
    points.push_back({radius * way.x, radius * way.y});
    way = {way.x * kGoldenTurn.x - way.y * kGoldenTurn.y, way.x * kGoldenTurn.y + way.y * kGoldenTurn.x};
  }
  for (int round = 0; round < kLayoutRounds; ++round) {
    for (std::size_t a = 0; a < points.size(); ++a) {
      Point sum;
      double total = 0;
      for (std::size_t b = 0; b < points.size(); ++b) {
        if (b == a) continue;
        // Far pairs count fully at first, which unfolds the whole; then near ones settle the detail.
        const double weight = 2 * round < kLayoutRounds ? 1 : 1 / (lengths[a][b] * lengths[a][b]);
        const double stretch = lengths[a][b] / gap_between(points[a], points[b]);
        sum.x += weight * (points[b].x + stretch * (points[a].x - points[b].x));
        sum.y += weight * (points[b].y + stretch * (points[a].y - points[b].y));
        total += weight;
      }
      points[a] = {sum.x / total, sum.y / total};
    }
  }
  return points;
}

// A disc's area goes with its nodes, unless it would be too small to see or to hold its number.
std::vector<double> disc_radii(const std::vector<Community>& communities) {
  double nodes = 0;
  for (const Community& community : communities) nodes += static_cast<double>(community.nodes);
  const double square_a_node = std::min(kLargestRadius * kLargestRadius / static_cast<double>(communities[0].nodes),
                                        kShareCovered * kMapSize.x * kMapSize.y / std::numbers::pi / nodes);
  std::vector<double> radii;
  for (const Community& community : communities) {
    const double least = radii.size() < kNumberedCommunities ? kLeastNumberedRadius : kLeastRadius;
    radii.push_back(std::max(std::sqrt(square_a_node * static_cast<double>(community.nodes)), least));
  }
  return radii;
}

// Stretches the points over the view box, and pushes apart the discs that overlap.
void fit(std::vector<Point>& points, const std::vector<double>& radii) {
  for (double Point::*part : {&Point::x, &Point::y}) {
    const auto [low, high] = std::ranges::minmax(points, {}, part);
    const double scale = (kMapSize.*part - 2 * kLargestRadius) / std::max(high.*part - low.*part, 2.0);
    for (Point& point : points) point.*part = kMapSize.*part / 2 + scale * (point.*part - (low.*part + high.*part) / 2);
  }
  for (int round = 0; round < kLayoutRounds; ++round) {
    for (std::size_t a = 0; a < points.size(); ++a) {
      for (std::size_t b = 0; b < points.size(); ++b) {
        const double push = ((radii[a] + radii[b] + kGap) / gap_between(points[a], points[b]) - 1) / 2;
        if (b == a || push <= 0) continue;
        points[a].x += push * (points[a].x - points[b].x);
        points[a].y += push * (points[a].y - points[b].y);
      }
      for (double Point::*part : {&Point::x, &Point::y}) {
        points[a].*part = std::clamp(points[a].*part, radii[a] + kGap, kMapSize.*part - radii[a] - kGap);
      }
    }
  }
}

}  // namespace

std::string community_map(const FoldedGraph& graph) {
  const Links links = strongest_links(graph);
  double strongest = 1;
  for (const auto& [a, b] : links) strongest = std::max(strongest, static_cast<double>(graph.edges(a, b)));
  const std::vector<double> radii = disc_radii(graph.communities);
  std::vector<Point> points = lay_out(path_lengths(graph, links, strongest));
  fit(points, radii);

  std::string text =
      fmt::format("<svg class=\"map\" viewBox=\"0 0 {} {}\" role=\"img\" aria-label=\"Map of communities\">\n",
                  kMapSize.x, kMapSize.y);
  for (const auto& [a, b] : links) {
    text += fmt::format(
        "<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" stroke-width=\"{:.1f}\"><title>{} and {}: {}</title></path>\n",
        points[a].x, points[a].y, points[b].x, points[b].y,
        std::max(kThickestLink * std::sqrt(static_cast<double>(graph.edges(a, b)) / strongest), 0.7), a + 1, b + 1,
        counted(graph.edges(a, b), "edge"));
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Community& community = graph.communities[i];
    text += fmt::format(R"(<g><title>{}: {} around {}</title><circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}"/>)", i + 1,
                        counted(community.nodes, "node"), escaped(community.hub), points[i].x, points[i].y, radii[i]);
    if (i < kNumberedCommunities) {
      text += fmt::format(R"(<text x="{:.1f}" y="{:.1f}">{}</text>)", points[i].x, points[i].y + 4, i + 1);
    }
    text += "</g>\n";
  }
  return text + "</svg>\n";
}

}  // namespace graphmill::report
