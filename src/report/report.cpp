// Lays out the report. The page has no script, and its own policy forbids it to load anything.
#include "graphmill/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "output/text_output.hpp"
#include "report/findings.hpp"
#include "report/html.hpp"
#include "report/style.hpp"

namespace graphmill {
namespace report {
namespace {

constexpr std::string_view kPage = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{headline}</title>
<style>{style}</style>
</head>
<body>
<header>
<h1>{headline}</h1>
<p>{remarks}</p>
</header>
<dl>
{tiles}</dl>
<main>
{sections}</main>
<footer>Made by graphmill from the graph with fingerprint {fingerprint}.</footer>
</body>
</html>
)";

std::string headline(const GraphInfo& info) {
  return fmt::format("{} graph of {} and {}", info.directed ? "A directed" : "An undirected",
                     counted(info.nodes, "node"), counted(info.edges, "edge"));
}

std::string remarks(const GraphInfo& info) {
  std::string text = info.weighted ? "Weighted" : "Unweighted";
  if (info.timed) text += ", with times";
  if (info.bipartite) text += ", bipartite";
  const auto note = [&](std::uint64_t count, std::string_view noun, std::string_view fate) {
    if (count > 0) text += fmt::format(" &middot; {}{}", counted(count, noun), fate);
  };
  text += " &middot; " + counted(info.self_loops, "self-loop");
  note(info.self_loops_dropped, "self-loop", " dropped");
  note(info.duplicates_merged, "repeated edge", " merged");
  note(info.bad_lines_skipped, "bad line", " skipped");
  return text;
}

std::string tiles(const Findings& found) {
  const auto tile = [](std::string_view name, const std::string& value) {
    return fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", name, value);
  };
  const GraphInfo& info = found.info;
  const HopFigures& distances = found.distances;
  const std::uint64_t arcs = info.directed ? info.edges : 2 * info.edges - info.self_loops;
  std::string diameter = grouped(distances.lower_bound);
  if (distances.upper_bound != distances.lower_bound) diameter += " to " + grouped(distances.upper_bound);
  return tile("Nodes", grouped(info.nodes)) + tile("Edges", grouped(info.edges)) +
         tile(info.directed ? "Mean out-degree" : "Mean degree",
              fmt::format("{:.2f}", static_cast<double>(arcs) / static_cast<double>(info.nodes))) +
         tile("Components", grouped(found.components.count)) + tile("Diameter", diameter) +
         tile("Effective diameter", fmt::format("{:.1f}", distances.effective_diameter));
}

std::string section(std::string_view title, const std::string& words, const std::string& body) {
  return fmt::format("<section>\n<h2>{}</h2>\n<p>{}</p>\n{}</section>\n", title, words, body);
}

std::string plot_section(const Plot& plot, const std::string& words) {
  return section(plot.title, words, plot.series[0].points.empty() ? "<p>There is nothing to plot.</p>\n" : svg(plot));
}

std::string degree_section(const Findings& found) {
  const Distribution& in = found.in_degrees;
  const Distribution& out = found.out_degrees;
  Plot plot{.title = "Degrees",
            .x = {"Degree", Scale::log},
            .y = {"Nodes", Scale::log},
            .series = {{"In-degree", in.points()}}};
  std::string words;
  if (found.info.directed) {
    plot.series.push_back({"Out-degree", out.points()});
    words = fmt::format("The largest are {} in and {} out.", grouped(in.largest()), grouped(out.largest()));
    if (in.empty_ones() + out.empty_ones() > 0) {
      words += fmt::format(" Not shown: {} with no edge in, and {} with none out.", counted(in.empty_ones(), "node"),
                           grouped(out.empty_ones()));
    }
  } else {
    words = fmt::format("The largest is {}.", grouped(in.largest()));
    if (in.empty_ones() > 0) words += fmt::format(" Not shown: {} with no edge.", counted(in.empty_ones(), "node"));
  }
  return plot_section(plot, words);
}

std::string component_section(const Findings& found) {
  const std::uint64_t largest = found.components.sizes.largest();
  return plot_section(
      {.title = "Component sizes",
       .x = {"Nodes in the component", Scale::log},
       .y = {"Components", Scale::log},
       .series = {{{}, found.components.sizes.points()}}},
      fmt::format("{}The largest has {}, {} of the graph.", found.info.directed ? "Edges are followed both ways. " : "",
                  counted(largest, "node"), percentage(largest, found.info.nodes)));
}

std::string community_section(const Findings& found) {
  const Groups& communities = found.communities;
  if (communities.count == 0) return {};
  return plot_section(
      {.title = "Community sizes",
       .x = {"Nodes in the community", Scale::log},
       .y = {"Communities", Scale::log},
       .series = {{{}, communities.sizes.points()}}},
      fmt::format("The Leiden method finds {}, with modularity {:.3f}. The largest has {}.", grouped(communities.count),
                  found.modularity, counted(communities.sizes.largest(), "node")));
}

std::string hop_section(const HopFigures& distances) {
  Plot plot{
      .title = "Hop plot", .x = {"Hops"}, .y = {"Connected pairs within reach (%)"}, .series = {{}}, .joined = true};
  for (std::size_t step = 0; step < distances.shares.size(); ++step) {
    plot.series[0].points.push_back({static_cast<double>(step * distances.hops_a_step), 100 * distances.shares[step]});
  }
  if (distances.shares.size() == 1) return plot_section(plot, "No two nodes are connected.");
  plot.guide = {distances.effective_diameter, 100 * kEffectiveShare};
  return plot_section(plot,
                      fmt::format("{:.0f}&nbsp;% of connected pairs are within {:.1f} hops, the effective diameter. "
                                  "From {}, with edges followed both ways.",
                                  plot.guide->y, plot.guide->x, counted(distances.sampled_sources, "source")));
}

std::string convergence_section(const std::vector<double>& changes) {
  Plot plot{.title = "PageRank convergence",
            .x = {"Round"},
            .y = {"L1 change in the ranks", Scale::log},
            .series = {{}},
            .joined = true};
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (changes[i] > 0) plot.series[0].points.push_back({static_cast<double>(i + 1), changes[i]});
  }
  return plot_section(plot, fmt::format("With damping {}, the change was {:.2g} after {}.", PageRankOptions{}.damping,
                                        changes.back(), counted(changes.size(), "round")));
}

// `cells` come between the name and a bar whose length is `share`.
std::string table_row(const std::string& name, const std::string& cells, double share) {
  return fmt::format("<tr><td><bdi>{}</bdi></td>{}<td><div class=\"bar\" style=\"width:{:.0f}%\"></div></td></tr>\n",
                     escaped(name), cells, 100 * share);
}

std::string table(std::string_view headings, const std::string& rows) {
  return fmt::format("<table>\n<tr><th>Node</th>{}<th></th></tr>\n{}</table>\n", headings, rows);
}

std::string rank_section(const std::vector<RankedNode>& top) {
  std::string rows;
  for (const RankedNode& node : top) {
    rows += table_row(node.name, fmt::format("<td>{:#.4g}</td>", node.rank), node.rank / top[0].rank);
  }
  return section("Top nodes by PageRank", "The ranks of all nodes add up to 1. Weights are not used.",
                 table("<th>Rank</th>", rows));
}

std::string hub_section(const std::vector<LinkedNode>& top, bool directed) {
  const auto cell = [](std::uint64_t count) { return "<td>" + grouped(count) + "</td>"; };
  const auto most = static_cast<double>(std::max<std::uint64_t>(top[0].in + top[0].out, 1));
  std::string rows;
  for (const LinkedNode& node : top) {
    rows += table_row(node.name, cell(node.in) + (directed ? cell(node.out) : ""),
                      static_cast<double>(node.in + node.out) / most);
  }
  return section("Top nodes by degree", directed ? "By edges in and out together." : "By their number of edges.",
                 table(directed ? "<th>In</th><th>Out</th>" : "<th>Degree</th>", rows));
}

std::string page(const Findings& found) {
  const std::string sections = degree_section(found) + component_section(found) + community_section(found) +
                               hop_section(found.distances) + convergence_section(found.rank_changes) +
                               rank_section(found.top_by_rank) + hub_section(found.top_by_degree, found.info.directed);
  return fmt::format(kPage, fmt::arg("headline", headline(found.info)), fmt::arg("style", kStyle),
                     fmt::arg("remarks", remarks(found.info)), fmt::arg("tiles", tiles(found)),
                     fmt::arg("sections", sections), fmt::arg("fingerprint", escaped(found.info.fingerprint)));
}

}  // namespace
}  // namespace report

Stats write_report(const Graph& graph, const std::filesystem::path& path, const Settings& settings) {
  TextOutput output(path, settings.cancel);  // first, so that a path that cannot be written fails at once
  report::Findings found = report::survey(graph, settings);
  output.put(report::page(found));
  output.commit();
  found.stats.summary = {{"components", found.components.count},
                         {"largest_component", found.components.sizes.largest()},
                         {"effective_diameter", found.distances.effective_diameter}};
  return found.stats;
}

}  // namespace graphmill
