// Writing node records and reading them back.
#include <algorithm>
#include <mutex>

#include "graphmill/error.hpp"
#include "store/arc_scan.hpp"
#include "store/model.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

std::vector<std::string> contents_under(const std::filesystem::path& folder) {
  std::vector<std::string> contents;
  for (const auto& file : files_under(folder)) contents.push_back(read_file(file));
  return contents;
}

TEST_CASE("arcs come back sorted, with repeats merged by each rule") {
  const std::string kind = GENERATE("", "w", "t", "wt", "uw");
  const Duplicates rule = GENERATE(Duplicates::min, Duplicates::max, Duplicates::sum, Duplicates::keep);
  CAPTURE(kind, rule);
  const Sandbox sandbox;
  Model model = Model::random(1, graph_kind(kind), 300, 4000);
  model.duplicates = rule;
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped(3));
  Context context(sandbox.cramped());
  const std::vector<ModelArc> arcs = model.expected(View::out);
  REQUIRE(scan_arcs(context, graph.store().out()) == arcs);

  std::uint64_t edges = 0;
  std::uint64_t loops = 0;
  std::uint64_t repeats = 0;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    edges += model.kind.directed || arcs[i].source <= arcs[i].target ? 1 : 0;
    loops += arcs[i].source == arcs[i].target ? 1 : 0;
    repeats += i > 0 && arcs[i].source == arcs[i - 1].source && arcs[i].target == arcs[i - 1].target ? 1 : 0;
  }
  CHECK(graph.info().edges == edges);
  CHECK(graph.info().self_loops == loops);
  CHECK(graph.info().duplicates_merged == model.edges.size() - edges);
  CHECK(graph.store().out().record().repeats_kept == repeats);
  const auto [lightest, heaviest] = std::ranges::minmax(arcs, {}, &ModelArc::weight);
  CHECK(graph.store().weights().least == lightest.weight);
  CHECK(graph.store().weights().greatest == heaviest.weight);
  CHECK(graph.store().times().greatest == (model.kind.timed ? 2 : 0));
}

TEST_CASE("stored bytes are the same at any memory and number of threads") {
  const Sandbox sandbox;
  Model model = Model::random(2, graph_kind("w"), 20000, 150000);
  model.duplicates = GENERATE(Duplicates::sum, Duplicates::keep);
  const Graph roomy = model.write(sandbox.path("roomy"), sandbox.roomy(1));
  const Tuning little_memory{.spare_bytes = 4096};
  Settings settings = sandbox.roomy(4);
  settings.tuning = &little_memory;
  const Graph cramped = model.write(sandbox.path("cramped"), settings);
  CHECK(roomy.info().fingerprint == cramped.info().fingerprint);
  const bool same = contents_under(sandbox.path("roomy")) == contents_under(sandbox.path("cramped"));
  CHECK(same);

  Context context(sandbox.roomy());
  const bool whole = scan_arcs(context, roomy.store().out()) == model.expected(View::out);
  CHECK(whole);
}

TEST_CASE("a sum is exact, however many slices its repeats fill") {
  const Sandbox sandbox;
  Model model = Model::random(3, graph_kind("w"), 10, 0);
  model.duplicates = Duplicates::sum;
  for (int i = 5000; i > 0; --i) model.edges.push_back({.source = 4, .target = 7, .weight = 0.1 * i * i});
  Context context(sandbox.cramped());
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped(3));
  CHECK(scan_arcs(context, graph.store().out()) == model.expected(View::out));

  model.edges.resize(model.edges.size() + 2, {.source = 4, .target = 7, .weight = 1e308});
  CHECK_THROWS_AS(model.write(sandbox.path("overflow"), sandbox.cramped(3)), InputError);
  CHECK_FALSE(exists(sandbox.path("overflow")));
}

TEST_CASE("a sum over edges without weights counts them") {
  const Sandbox sandbox;
  ImportOptions options;
  options.duplicates = Duplicates::sum;
  const Graph graph =
      import_temporary({sandbox.write("in.txt", "1 2\n1 1\n1 2\n1 2\n")}, options, sandbox.roomy()).graph;
  export_graph(graph, sandbox.path("out.txt"), sandbox.roomy());
  CHECK(read_file(sandbox.path("out.txt")).ends_with("1\t1\t1\n1\t2\t3\n"));
}

TEST_CASE("only a node with more arcs than a block holds is split") {
  const Sandbox sandbox;
  Model model = Model::random(4, graph_kind(""), 9000, 0);
  // Cramped blocks hold 64 arcs. Enough nodes follow for an index of several pages.
  const std::vector<std::pair<Node, Node>> degrees{{0, 65},  {1, 64}, {2, 128},     {3, 1},
                                                   {40, 63}, {41, 2}, {4100, 8000}, {8999, 129}};
  for (const auto& [node, degree] : degrees) {
    for (Node target = 0; target < degree; ++target) model.edges.push_back({node, target});
  }
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  const Adjacency& view = graph.store().out();
  REQUIRE(view.index().pages() > 2);
  Context context(sandbox.cramped());
  BlockIndex index(context, view, GENERATE(0, kMiB));

  std::vector<std::pair<Node, Node>> hubs;
  std::vector<std::uint64_t> first_blocks;
  std::uint64_t arcs = 0;
  for (std::uint64_t block = 0; block < view.blocks(); ++block) {
    const BlockEntry entry = index.entry(block);
    REQUIRE(entry.first_arc == arcs);
    arcs += entry.arcs;
    if (entry.hub && first_blocks.size() == entry.first_node)
      hubs.emplace_back(entry.first_node, index.hub_degree(entry));
    first_blocks.resize(entry.first_node + entry.nodes, block);
  }
  CHECK(hubs == std::vector<std::pair<Node, Node>>{{0, 65}, {2, 128}, {4100, 8000}, {8999, 129}});
  std::vector<std::uint64_t> found(view.nodes());
  for (Node step = 0; step < view.nodes(); ++step) found[step * 4001 % 9000] = index.find(step * 4001 % 9000);
  CHECK(found == first_blocks);
  CHECK(scan_arcs(context, view) == model.expected(View::out));
}

TEST_CASE("a scan can seek, and all threads can share one pass") {
  const Sandbox sandbox;
  const Model model = Model::random(5, graph_kind("wt"), 500, 3000);
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  const Adjacency& view = graph.store().out();
  Context context(sandbox.cramped(3));
  std::vector<std::vector<Node>> expected(view.nodes());
  for (const ModelArc& arc : model.expected(View::out)) expected[arc.source].push_back(arc.target);

  ArcScan scan(context, view);
  for (Node step = 0; step < view.nodes(); ++step) {
    const Node node = step * 7 % 500;
    std::vector<Node> targets;
    scan.seek(node);
    for (const ArcBlock* block = scan.next(); block != nullptr && block->first_node <= node; block = scan.next()) {
      REQUIRE(block->weights == nullptr);
      std::ranges::copy(block->of(node - block->first_node), std::back_inserter(targets));
    }
    REQUIRE(targets == expected[node]);
  }

  std::mutex mutex;
  std::vector<std::vector<Node>> seen(view.nodes());
  for_each_block(context, view, {}, [&](unsigned /*worker*/, const ArcBlock& block) {
    const std::lock_guard lock(mutex);
    for (Node i = 0; i < block.nodes; ++i)
      std::ranges::copy(block.of(i), std::back_inserter(seen[block.first_node + i]));
  });
  for (auto& targets : seen) std::ranges::sort(targets);
  CHECK(seen == expected);
}

TEST_CASE("a scan takes no more memory than it says") {
  const Sandbox sandbox;
  const Graph graph = Model::random(6, graph_kind("wt"), 9000, 10).write(sandbox.path("g"), sandbox.cramped());
  Context context(sandbox.roomy());
  const Wanted wanted{.weights = GENERATE(false, true), .times = true};
  const std::size_t before = context.budget().available();
  const ArcScan scan(context, graph.store().out(), wanted);
  CHECK(before - context.budget().available() <= arc_scan_bytes(graph.store().out(), wanted));
}

TEST_CASE("a graph may have no arcs") {
  const Sandbox sandbox;
  const Graph graph = Model::random(7, graph_kind("wt"), 40, 0).write(sandbox.path("g"), sandbox.cramped());
  Context context(sandbox.cramped());
  for (const View view : {View::out, View::in, View::simple}) {
    CHECK(scan_arcs(context, *graph.store().view(context, view)).empty());
  }
  CHECK(graph.info().nodes == 40);
  CHECK_NOTHROW(verify(graph, sandbox.cramped()));
}

}  // namespace
}  // namespace graphmill::test
