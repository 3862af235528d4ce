// Lays out the report. The page has no script, and its own policy forbids it to load anything.
#include "graphmill/report.hpp"

#include <fmt/format.h>

#include "output/text_output.hpp"
#include "report/findings.hpp"
#include "report/html.hpp"
#include "report/panels.hpp"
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
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<header>
<h1>{title}</h1>
<p>{remarks}</p>
</header>
<dl>
{tiles}</dl>
<main>
{panels}</main>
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
         tile("Components", grouped(found.components.count)) +
         (info.directed ? tile("Strong components", grouped(found.strong_components.count)) : "") +
         tile("Diameter", diameter) + tile("Effective diameter", fmt::format("{:.1f}", distances.effective_diameter));
}

// Empty for a temporary graph.
std::string folder_name(const std::filesystem::path& path) {
  return (path.has_filename() ? path : path.parent_path()).filename();
}

std::string page(const Findings& found, const std::string& title) {
  const std::string counts = headline(found.info);
  return fmt::format(kPage, fmt::arg("title", title.empty() ? counts : escaped(title)), fmt::arg("style", kStyle),
                     fmt::arg("remarks", (title.empty() ? "" : counts + " &middot; ") + remarks(found.info)),
                     fmt::arg("tiles", tiles(found)), fmt::arg("panels", panels(found)),
                     fmt::arg("fingerprint", escaped(found.info.fingerprint)));
}

}  // namespace
}  // namespace report

Stats write_report(const Graph& graph, const std::filesystem::path& path, const Settings& settings,
                   const ReportOptions& options) {
  TextOutput output(path, settings.cancel);  // first, so that a path that cannot be written fails at once
  report::Findings found = report::survey(graph, options, settings);
  output.put(report::page(found, options.title.empty() ? report::folder_name(graph.store().path()) : options.title));
  output.commit();
  found.stats.summary = {{"components", found.components.count},
                         {"largest_component", found.components.sizes.largest()},
                         {"effective_diameter", found.distances.effective_diameter}};
  return found.stats;
}

}  // namespace graphmill
