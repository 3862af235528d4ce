#include "graphmill/graphmill.hpp"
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
  CHECK_FALSE(shows(page, "nothing to plot"));
  CHECK(shows(page, "<dt>Components</dt><dd>2</dd>"));
  CHECK(shows(page, "<dt>Diameter</dt><dd>2</dd>"));
  CHECK(shows(page, "<dt>Effective diameter</dt><dd>1.8</dd>"));  // 10 pairs at one hop, and 12 at two
  CHECK(shows(page, "The largest has 5 nodes, 71.4&nbsp;% of the graph."));
  CHECK(shows(page, "finds 2, with modularity 0.320. The largest has 5 nodes."));
  CHECK(shows(page, "<th>Out</th><th></th></tr>\n<tr><td><bdi>9</bdi></td><td>3</td><td>1</td>"));
  CHECK(shows(page, "<th>Rank</th><th></th></tr>\n<tr><td><bdi>4</bdi>"));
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
