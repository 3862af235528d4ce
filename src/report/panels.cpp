#include "report/panels.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/community_map.hpp"
#include "report/html.hpp"

namespace graphmill::report {
namespace {

std::string panel(std::string_view title, const std::string& words, const std::string& body = "") {
  return fmt::format("<section>\n<h2>{}</h2>\n<p>{}</p>\n{}</section>\n", title, words, body);
}

// If there would be one dot or none, the words say it all.
std::string plot_panel(const Plot& plot, const std::string& words) {
  return panel(plot.title, words, has_several_dots(plot) ? svg(plot) : "");
}

std::string degree_panel(const Findings& found) {
  const Distribution& in = found.in_degrees;
  const Distribution& out = found.out_degrees;
  if (in.points().empty()) return panel("Degrees", "No node has an edge.");
  Plot plot{.title = "Degrees",
            .x = {"Degree", Scale::log},
            .y = {"Nodes", Scale::log},
            .series = {{"In-degree", in.points()}}};
  if (found.info.directed) plot.series.push_back({"Out-degree", out.points()});
  const bool alike = !has_several_dots(plot);
  std::string words;
  if (found.info.directed) {
    words = fmt::format("{} {} in and {} out.", alike ? "All that are not 0 are" : "The largest are",
                        grouped(in.largest()), grouped(out.largest()));
    if (in.empty_ones() + out.empty_ones() > 0) {
      words += fmt::format(" {} {} with no edge in, and {} with none out.",
                           alike ? "That leaves" : "Not shown:", counted(in.empty_ones(), "node"),
                           grouped(out.empty_ones()));
    }
  } else {
    words =
        fmt::format("{} {}.", alike ? "Each node with an edge has degree" : "The largest is", grouped(in.largest()));
    if (in.empty_ones() > 0) {
      words +=
          fmt::format(" {} {} with no edge.", alike ? "That leaves" : "Not shown:", counted(in.empty_ones(), "node"));
    }
  }
  return plot_panel(plot, words);
}

struct GroupNames {
  std::string_view title;
  std::string_view size;
  std::string_view many;
};

std::string sizes_panel(const GroupNames& names, const std::string& lead, const Groups& groups, std::uint64_t nodes) {
  const std::uint64_t largest = groups.sizes.largest();
  if (groups.count == 1) return panel(names.title, lead + "There is one, which has every node.");
  if (groups.count * largest == nodes) {
    return panel(names.title,
                 fmt::format("{}Each of the {} has {}.", lead, grouped(groups.count), counted(largest, "node")));
  }
  return plot_panel({.title = names.title,
                     .x = {names.size, Scale::log},
                     .y = {names.many, Scale::log},
                     .series = {{{}, groups.sizes.points()}}},
                    fmt::format("{}The largest has {}, {} of the graph.", lead, counted(largest, "node"),
                                percentage(largest, nodes)));
}

std::string spread_panel(std::string_view title, std::string_view label, const Histogram& values) {
  if (values.is_constant()) return panel(title, fmt::format("Every edge has {}.", values.least()));
  std::string words = fmt::format("From {} to {}.", values.least(), values.greatest());
  if (values.zeros() > 0) words += fmt::format(" Not shown: {} with 0.", counted(values.zeros(), "edge"));
  return plot_panel(values.plot(title, label), words);
}

std::string hop_panel(const HopFigures& distances) {
  Plot plot{
      .title = "Hop plot", .x = {"Hops"}, .y = {"Connected pairs within reach (%)"}, .series = {{}}, .joined = true};
  for (std::size_t step = 0; step < distances.shares.size(); ++step) {
    plot.series[0].points.push_back({static_cast<double>(step * distances.hops_a_step), 100 * distances.shares[step]});
  }
  if (distances.shares.size() == 1) return panel(plot.title, "No two nodes are connected.");
  plot.guide = {distances.effective_diameter, 100 * kEffectiveShare};
  return plot_panel(plot,
                    fmt::format("{:.0f}&nbsp;% of connected pairs are within {:.1f} hops, the effective diameter. "
                                "From {}, with edges followed both ways.",
                                plot.guide->y, plot.guide->x, counted(distances.sampled_sources, "source")));
}

std::string convergence_panel(const std::vector<double>& changes) {
  Plot plot{.title = "PageRank convergence",
            .x = {"Round"},
            .y = {"L1 change in the ranks", Scale::log},
            .series = {{}},
            .joined = true};
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (changes[i] > 0) plot.series[0].points.push_back({static_cast<double>(i + 1), changes[i]});
  }
  return plot_panel(plot, fmt::format("With damping {}, the change was {:.2g} after {}.", PageRankOptions{}.damping,
                                      changes.back(), counted(changes.size(), "round")));
}

std::string count_cell(std::uint64_t count) { return "<td>" + grouped(count) + "</td>"; }

// `cells` come between the name and a bar whose length is `share`.
std::string table_row(const std::string& name, const std::string& cells, double share, const std::string& lead = "") {
  return fmt::format("<tr><td>{}<bdi>{}</bdi></td>{}<td><div class=\"bar\" style=\"width:{:.0f}%\"></div></td></tr>\n",
                     lead, escaped(name), cells, 100 * share);
}

std::string table(std::string_view headings, const std::string& rows) {
  return fmt::format("<table>\n<tr>{}<th></th></tr>\n{}</table>\n", headings, rows);
}

std::string rank_panel(const std::vector<RankedNode>& top) {
  std::string rows;
  for (const RankedNode& node : top) {
    rows += table_row(node.name, fmt::format("<td>{:#.4g}</td>", node.rank), node.rank / top[0].rank);
  }
  return panel("Top nodes by PageRank", "The ranks of all nodes add up to 1. Weights are not used.",
               table("<th>Node</th><th>Rank</th>", rows));
}

std::string hub_panel(const std::vector<LinkedNode>& top, bool directed) {
  const auto most = static_cast<double>(std::max<std::uint64_t>(top[0].in + top[0].out, 1));
  std::string rows;
  for (const LinkedNode& node : top) {
    rows += table_row(node.name, count_cell(node.in) + (directed ? count_cell(node.out) : ""),
                      static_cast<double>(node.in + node.out) / most);
  }
  return panel("Top nodes by degree", directed ? "By edges in and out together." : "By their number of edges.",
               table(directed ? "<th>Node</th><th>In</th><th>Out</th>" : "<th>Node</th><th>Degree</th>", rows));
}

std::string map_panels(const Findings& found) {
  const FoldedGraph& folded = found.folded;
  const std::vector<Community>& communities = folded.communities;
  std::uint64_t nodes = 0;
  for (const Community& community : communities) nodes += community.nodes;
  const std::string shown = communities.size() == found.communities.count
                                ? fmt::format("All {}.", communities.size())
                                : fmt::format("The {} largest, with {} of the nodes.", communities.size(),
                                              percentage(nodes, found.info.nodes));
  std::string rows;
  for (std::size_t i = 0; i < std::min(communities.size(), kNumberedCommunities); ++i) {
    rows += table_row(communities[i].hub, count_cell(communities[i].nodes) + count_cell(folded.edges(i, i)),
                      static_cast<double>(communities[i].nodes) / static_cast<double>(communities[0].nodes),
                      fmt::format("<b>{}</b>", i + 1));
  }
  return panel("Map of communities",
               fmt::format("{} A disc's area shows its nodes. Lines go to the {} that each shares most edges with, and "
                           "are thicker for more.",
                           shown, kLinksACommunity),
               community_map(folded)) +
         panel("Largest communities", "Numbered as on the map, and named by the member with the most edges.",
               table("<th>Around</th><th>Nodes</th><th>Edges inside</th>", rows));
}

std::string absence_panel(const Findings& found) {
  std::string items;
  const auto add = [&](std::string_view what, std::string_view why) {
    items += fmt::format("<li><b>{}:</b> {}</li>\n", what, why);
  };
  if (found.communities.count == 0) {
    add("Communities and their map",
        found.communities_declined ? "<code>--no-communities</code> was given."
                                   : "they take long in a graph this large. <code>--communities</code> adds them.");
  }
  if (found.communities.count == 1) add("The map of communities", "there is only one.");
  if (!found.info.directed) add("Strong components", "in an undirected graph, they are the components.");
  if (found.weights.count() == 0) add("Weights", "the graph has none.");
  if (found.times.count() == 0)
    add("Times", "the graph has none. An import reads them with <code>--time-column</code>.");
  return items.empty() ? "" : fmt::format("<section>\n<h2>Left out</h2>\n<ul>\n{}</ul>\n</section>\n", items);
}

}  // namespace

std::string panels(const Findings& found) {
  const GraphInfo& info = found.info;
  std::vector<std::string> all;
  if (found.communities.count > 1) all.push_back(map_panels(found));
  all.push_back(rank_panel(found.top_by_rank));
  all.push_back(hub_panel(found.top_by_degree, info.directed));
  all.push_back(degree_panel(found));
  all.push_back(hop_panel(found.distances));
  all.push_back(sizes_panel({"Component sizes", "Nodes in the component", "Components"},
                            info.directed ? "Edges are followed both ways. " : "", found.components, info.nodes));
  if (info.directed) {
    all.push_back(sizes_panel({"Strong component sizes", "Nodes in the component", "Strong components"},
                              "In each, every node can reach every other. ", found.strong_components, info.nodes));
  }
  if (found.communities.count > 0) {
    all.push_back(sizes_panel({"Community sizes", "Nodes in the community", "Communities"},
                              fmt::format("The Leiden method finds {}, with modularity {:.3f}. ",
                                          grouped(found.communities.count), found.modularity),
                              found.communities, info.nodes));
  }
  if (found.weights.count() > 0) all.push_back(spread_panel("Weights", "Weight", found.weights));
  if (found.times.count() > 0) all.push_back(spread_panel("Times", "Time", found.times));
  all.push_back(convergence_panel(found.rank_changes));
  // Those of words alone share a cell of the grid, so that none is stretched to the height of a plot beside it.
  std::string drawn;
  std::string worded;
  for (const std::string& text : all) (text.ends_with("</p>\n</section>\n") ? worded : drawn) += text;
  return fmt::format("{}<aside>\n{}{}</aside>\n", drawn, worded, absence_panel(found));
}

}  // namespace graphmill::report
