#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "graphmill/graphmill.hpp"
#include "report/community_map.hpp"
#include "report/findings.hpp"
#include "report/html.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace graphmill::test {
namespace {

std::string page_of(const Sandbox& sandbox, const Graph& graph, const Settings& settings) {
  write_report(graph, sandbox.path("page.html"), settings);
  return read_file(sandbox.path("page.html"));
}

std::string page_of_text(const std::string& text, const ImportOptions& options = {}) {
  const Sandbox sandbox;
  const Graph graph = import_temporary({sandbox.write("edges.txt", text)}, options, sandbox.roomy()).graph;
  return page_of(sandbox, graph, sandbox.roomy());
}

bool shows(const std::string& page, std::string_view text) { return page.find(text) != std::string::npos; }

TEST_CASE("the report is the same at any settings") {
  const Sandbox sandbox;
  const Graph graph = random_graph(GENERATE(1, 2), 150, 400).import(sandbox, sandbox.cramped());
  CHECK(page_of(sandbox, graph, sandbox.roomy()) == page_of(sandbox, graph, sandbox.cramped()));
}

TEST_CASE("a report that is stopped again and again goes on to the same page") {
  const Sandbox sandbox;
  const Graph graph = random_graph(1, 60, 150).import(sandbox, sandbox.roomy());
  const std::string whole = page_of(sandbox, graph, sandbox.roomy());
  std::atomic<bool> cancel = false;
  int rounds = 0;
  Settings settings = sandbox.roomy();
  settings.checkpoint_every = 0;
  settings.cancel = &cancel;
  // No run gets through the ranks' rounds, so only one that resumes them ever ends.
  settings.on_progress = [&](const Progress& progress) { cancel = cancel || (progress.round > 0 && ++rounds > 12); };
  for (int runs = 1;; ++runs, rounds = 0, cancel = false) {
    REQUIRE(runs < 100);
    try {
      const std::string page = page_of(sandbox, graph, settings);
      CHECK(page == whole);
      CHECK(runs > 3);
      return;
    } catch (const Cancelled&) {
      REQUIRE(cancel);
    }
  }
}

TEST_CASE("the report shows the figures of a star and a pair") {
  const std::string page = page_of_text("1 9\n2 9\n3 9\n9 4\n20 21\n20 21\n");
  CHECK(shows(page, "<h1>A directed graph of 7 nodes and 5 edges</h1>"));
  CHECK(shows(page, "1 repeated edge merged"));
  CHECK(shows(page, "<dt>Strong components</dt><dd>7</dd>"));
  CHECK(shows(page, "Each of the 7 has 1 node.</p>\n</section>"));
  CHECK(shows(page, "<b>Weights:</b> the graph has none."));
  CHECK(shows(page, "<dt>Components</dt><dd>2</dd>"));
  CHECK(shows(page, "<dt>Diameter</dt><dd>2</dd>"));
  CHECK(shows(page, "<dt>Effective diameter</dt><dd>1.8</dd>"));  // 10 pairs at one hop, and 12 at two
  CHECK(shows(page, "The largest has 5 nodes, 71.4&nbsp;% of the graph."));
  CHECK(shows(page, "finds 2, with modularity 0.320. The largest has 5 nodes,"));
  CHECK(shows(page, "<th>Out</th><th></th></tr>\n<tr><td><bdi>9</bdi></td><td>3</td><td>1</td>"));
  CHECK(shows(page, "<th>Rank</th><th></th></tr>\n<tr><td><bdi>4</bdi>"));
}

TEST_CASE("the report is named after its graph, unless it is given a title") {
  const Sandbox sandbox;
  const Graph graph =
      import_graph({sandbox.write("edges.txt", "1 2\n")}, sandbox.path("a<b.graph"), {}, sandbox.roomy()).graph;
  CHECK(shows(page_of(sandbox, graph, sandbox.roomy()), "<h1>a&#60;b.graph</h1>\n<p>A directed graph of 2 nodes"));
  write_report(graph, sandbox.path("page.html"), sandbox.roomy(), {.title = "Calls", .communities = false});
  const std::string page = read_file(sandbox.path("page.html"));
  CHECK(shows(page, "<title>Calls</title>"));
  CHECK(shows(page, "<b>Communities and their map:</b> <code>--no-communities</code> was given."));
  CHECK_FALSE(shows(page, "Leiden"));
}

TEST_CASE("the map has the largest communities, each named by its hub") {
  // Star s has s + 2 leaves, from 100 s on, around the node 100 s + 99.
  constexpr std::size_t kStars = 43;
  std::string text;
  for (std::size_t star = 0; star < kStars; ++star) {
    for (std::size_t leaf = 0; leaf < star + 2; ++leaf)
      text += fmt::format("{} {}\n", 100 * star + leaf, 100 * star + 99);
  }
  const Sandbox sandbox;
  const Graph graph = import_temporary({sandbox.write("edges.txt", text)}, {}, sandbox.roomy()).graph;
  const report::FoldedGraph folded = report::survey(graph, {}, sandbox.roomy()).folded;
  REQUIRE(folded.communities.size() == 40);
  for (std::size_t i = 0; i < 40; ++i) {
    const std::size_t star = kStars - 1 - i;
    CHECK(folded.communities[i].nodes == star + 3);
    CHECK(folded.communities[i].hub == std::to_string(100 * star + 99));
    CHECK(folded.edges(i, i) == star + 2);
  }
  CHECK(shows(report::community_map(folded), "<title>2: 44 nodes around 4199</title>"));
}

TEST_CASE("the folded graph counts each edge between the chosen communities once") {
  constexpr std::uint32_t kNodes = 500;
  constexpr std::uint32_t kLabels = 5;
  ImportOptions options;
  options.directed = GENERATE(true, false);
  std::string text;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint64_t> expected;
  for (std::uint32_t a = 0; a < kNodes; ++a) {
    for (std::uint32_t b = a; b < kNodes; b += 1 + (a + b) * b % 97) {
      text += a % 2 == 0 ? fmt::format("{} {}\n", a, b) : fmt::format("{} {}\n", b, a);
      ++expected[std::minmax({a % kLabels, b % kLabels})];
    }
  }
  const Sandbox sandbox;
  const Graph graph = import_temporary({sandbox.write("edges.txt", text)}, options, sandbox.roomy()).graph;
  Job job(graph, sandbox.cramped(), "");
  NodeColumn<std::uint32_t> labels(job);
  labels.update(
      [](std::uint32_t& label, const Vertex& vertex) { label = static_cast<std::uint32_t>(vertex.ordinal) % kLabels; });
  const std::vector<report::Community> chosen{{.label = 3}, {.label = 0}, {.label = 4}};
  const report::FoldedGraph folded = report::fold(job, labels.file(), chosen);
  for (std::size_t a = 0; a < chosen.size(); ++a) {
    for (std::size_t b = 0; b < chosen.size(); ++b) {
      CHECK(folded.edges(a, b) == expected.at(std::minmax({chosen[a].label, chosen[b].label})));
    }
  }
}

TEST_CASE("the report shows strong components, and the spread of weights and times") {
  ImportOptions options;
  options.time_column = "day";
  const std::string text = "from,to,weight,day\na,b,2.5,2024-01-01\nb,a,7,2024-03-01\nb,c,7,2024-03-01\n";
  const std::string page = page_of_text(text, options);
  CHECK(shows(page, "every node can reach every other. The largest has 2 nodes, 66.7&nbsp;% of the graph."));
  CHECK(shows(page, "<p>From 2.5 to 7.</p>\n<svg"));
  CHECK(shows(page, "<p>From 2024-01-01T00:00:00Z to 2024-03-01T00:00:00Z.</p>\n<svg"));
  options.directed = false;
  CHECK(shows(page_of_text(text, options), "<b>Strong components:</b> in an undirected graph"));
  CHECK(shows(page_of_text("# Undirected graph\n1 2 0\n2 3 1\n3 3 0\n3 4 5000\n"), "Not shown: 2 edges with 0."));
}

TEST_CASE("a histogram puts each value in the bin that its ticks say, whatever their size") {
  const auto plot_of = [](const std::vector<double>& values, bool whole) {
    auto histogram = report::Histogram::of_numbers({values.front(), values.back()}, values.front(), whole);
    for (const double value : values) histogram.add(value);
    return histogram.plot("", "");
  };
  const auto share_at = [](const report::Plot& plot, std::string_view text) {
    const auto tick = std::ranges::find(plot.x.ticks, text, &report::Tick::text);
    REQUIRE(tick != plot.x.ticks.end());
    return plot.series[0].points.at(static_cast<std::size_t>(tick->value)).y;
  };
  CHECK(share_at(plot_of({1, 3, 3, 5}, true), "3") == 50);
  CHECK(share_at(plot_of({0.1, 0.3, 0.3, 0.3, 0.5}, false), "0.3") == 60);
  CHECK(share_at(plot_of({0.01, 10, 10, 1e4}, false), "10") == 50);
  for (const auto& extremes :
       {std::vector{-1.7e308, 1.7e308}, {5e-324, 1.7e308}, {5e-324, 1e-323}, {1e18, 1e18 + 128}}) {
    const report::Plot plot = plot_of(extremes, false);
    CHECK(plot.series[0].points.size() <= 52);
    CHECK_FALSE(shows(report::svg(plot), "nan"));
  }
}

TEST_CASE("one dot gets a sentence in place of a plot") {
  const std::string page = page_of_text("# Undirected graph\n1 2 4\n2 3 4\n3 1 4\n");
  CHECK(shows(page, "<p>Each node with an edge has degree 2.</p>\n</section>"));
  CHECK(shows(page, "<h2>Component sizes</h2>\n<p>There is one, which has every node.</p>\n</section>"));
  CHECK(shows(page, "<p>Every edge has 4.</p>\n</section>"));
  CHECK(shows(page, "<b>The map of communities:</b> there is only one."));
}

TEST_CASE("the report draws the smallest graphs without a number going astray") {
  const std::string page = page_of_text(GENERATE("1 2\n", "1 1\n", "1 2\n2 1\n", "# Undirected graph\n1 2\n"));
  CHECK(shows(page, "</html>"));
  for (const std::string_view stray : {"nan", "inf", "://"}) CHECK_FALSE(shows(page, stray));
}

TEST_CASE("names stay text in the report") {
  ImportOptions options;
  options.header = false;
  options.delimiter = "tab";
  const std::string page =
      page_of_text("<script>x</script>\ta&b'\n" + std::string(5000, 'w') + "\t\u202eright\u202c\n", options);
  CHECK(shows(page, "&#60;script&#62;x&#60;/script&#62;"));
  CHECK(shows(page, "a&#38;b&#39;"));
  CHECK(shows(page, "ww\u2026</bdi>"));
  CHECK_FALSE(shows(page, "<script"));
  CHECK_FALSE(shows(page, "\u202eright\u202c"));
}

TEST_CASE("a distribution stays small, and keeps its extremes") {
  report::Distribution sizes;
  for (std::uint64_t size = 0; size <= 100000; ++size) sizes.add(size, 3);
  CHECK(sizes.points().size() < 250);
  CHECK(sizes.points().front().x == 1);
  CHECK(sizes.largest() == 100000);
  CHECK(sizes.empty_ones() == 3);
}

TEST_CASE("the report's numbers") {
  CHECK(report::grouped(1002003) == "1,002,003");
  CHECK(report::counted(1, "edge") == "1 edge");
  CHECK(report::percentage(99999, 100000) == "over 99.9&nbsp;%");
  CHECK(report::percentage(5, 5) == "100&nbsp;%");
}

}  // namespace
}  // namespace graphmill::test
