// Graphs that releases have stored must stay readable. If one of these fails, mend the reader, never the data.
#include <fmt/format.h>

#include "graphmill/analyses.hpp"
#include "store/derived_views.hpp"
#include "store/model.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

std::filesystem::path frozen_path(std::string_view name, unsigned version = 1) {
  return std::filesystem::path(GRAPHMILL_SOURCE_DIR) / fmt::format("tests/data/format-{}", version) / name;
}

// A copy, since an analysis may add a view.
Graph open_frozen(const Sandbox& sandbox, std::string_view name, unsigned version = 1) {
  copy(frozen_path(name, version), sandbox.path(name), std::filesystem::copy_options::recursive);
  return Graph::open(sandbox.path(name));
}

std::string frozen_text(const std::string& name) {
  if (name != "hub") return read_file(frozen_path(name + ".txt"));
  std::string text =
      "# Directed graph\n# Nodes: 33001 Edges: 33000\n#graphmill:graph bipartite\n# FromNodeId\tToNodeId\n";
  for (int leaf = 0; leaf < 33000; ++leaf) text += fmt::format("7\t{}\n", leaf);
  return text;
}

std::string ranks_degrees_and_cores(const Graph& graph, const Settings& settings) {
  std::string text;
  RowCallback rows([&](std::span<const Value> cells) {
    for (const Value& cell : cells) text += text_of_value(cell) + ' ';
  });
  pagerank(graph, {}, rows, settings);
  degree(graph, {}, rows, settings);
  kcore(graph, {}, rows, settings);
  return text;
}

TEST_CASE("graphs in format 1 open, verify, export and give the results of a fresh import") {
  const auto [name, fingerprint] = GENERATE(table<std::string, std::string>(
      {{"timed", "f18789a4c646f5ac"}, {"names", "5a3bcf4921016a2c"}, {"hub", "42f0f7744bbe72e5"}}));
  const Sandbox sandbox;
  const Graph graph = open_frozen(sandbox, name);
  CHECK(graph.info().format_version == 1);
  CHECK(graph.info().fingerprint == fingerprint);
  CHECK_NOTHROW(verify(graph, sandbox.roomy()));

  const std::string text = frozen_text(name);
  export_graph(graph, sandbox.path("export.txt"), sandbox.roomy());
  const bool same_text = read_file(sandbox.path("export.txt")) == text;
  CHECK(same_text);

  const Graph fresh = import_temporary({sandbox.write("input.txt", text)}, {}, sandbox.roomy()).graph;
  const bool same_results =
      ranks_degrees_and_cores(graph, sandbox.roomy()) == ranks_degrees_and_cores(fresh, sandbox.roomy());
  CHECK(same_results);
  CHECK(import_temporary({sandbox.path(name)}, {}, sandbox.roomy()).graph.info().fingerprint ==
        fresh.info().fingerprint);
}

TEST_CASE("a graph in format 2 opens, verifies, and takes more edges as a fresh import does") {
  const Sandbox sandbox;
  const Graph graph = open_frozen(sandbox, "summed", 2);
  CHECK(graph.info().format_version == 2);
  CHECK(graph.info().fingerprint == "bd09af95e0fcf239");
  CHECK(graph.store().remainders() != nullptr);
  CHECK_NOTHROW(verify(graph, sandbox.roomy()));

  ImportOptions options;
  options.duplicates = Duplicates::sum;
  options.labels = frozen_path("labels.csv", 2);
  const std::filesystem::path edges = frozen_path("edges.txt", 2);
  const Graph fresh = import_temporary({edges}, options, sandbox.roomy()).graph;
  const bool same_results =
      ranks_degrees_and_cores(graph, sandbox.roomy()) == ranks_degrees_and_cores(fresh, sandbox.roomy());
  CHECK(same_results);

  const Inputs more{edges, sandbox.write("day.txt", "5 123456789 0.3\n")};
  const Graph added = import_temporary({sandbox.path("summed"), more[0], more[1]}, {}, sandbox.roomy()).graph;
  const Graph whole = import_temporary({edges, more[0], more[1]}, options, sandbox.roomy()).graph;
  CHECK(added.info().fingerprint == whole.info().fingerprint);
}

TEST_CASE("views in format 1 are found, and have the arcs of their graph") {
  const Sandbox sandbox;
  const Graph graph = open_frozen(sandbox, "timed");
  Context context(sandbox.roomy());
  Model model;
  model.kind = graph_kind("wt");
  model.edges = scan_arcs(context, graph.store().out());
  for (const View view : {View::in, View::simple}) {
    const auto published = open_published_view(graph.store(), view == View::in ? Derived::in : Derived::simple);
    REQUIRE(published);
    CHECK(scan_arcs(context, *published) == model.expected(view));
  }
}

}  // namespace
}  // namespace graphmill::test
