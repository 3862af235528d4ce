// Derived views, and graphs that change while they are in use.
#include <fmt/format.h>

#include <atomic>
#include <future>

#include "store/model.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

std::vector<ModelArc> arcs_of_view(const Graph& graph, View view, const Settings& settings) {
  Context context(settings);
  return scan_arcs(context, *graph.store().view(context, view));
}

TEST_CASE("views are derived once, and kept with the graph") {
  const std::string kind = GENERATE("", "w", "t", "wt", "u", "uwt");
  const View view = GENERATE(View::in, View::simple);
  CAPTURE(kind, view);
  const Sandbox sandbox;
  Model model = Model::random(1, graph_kind(kind), 200, 1500);
  model.duplicates = Duplicates::keep;
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  CHECK(arcs_of_view(graph, view, sandbox.cramped()) == model.expected(view));

  Context context(sandbox.cramped());
  const Graph again = Graph::open(sandbox.path("g"));
  const auto kept = again.store().view(context, view);
  CHECK(again.store().view(context, view) == kept);
  CHECK(scan_arcs(context, *kept) == model.expected(view));
  CHECK(context.finish().bytes_written == 0);
  CHECK(again.info().bytes == graph.info().bytes);
  CHECK_NOTHROW(verify(again, sandbox.cramped()));
  CHECK(is_empty(sandbox.scratch()));
}

TEST_CASE("a simple undirected graph is its own simple view, but not one with repeats") {
  const Sandbox sandbox;
  Model model = Model::random(2, graph_kind("uw"), 100, 500);
  std::erase_if(model.edges, [](const ModelArc& edge) { return edge.source == edge.target; });
  model.duplicates = GENERATE(Duplicates::min, Duplicates::keep);
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  Context context(sandbox.cramped());
  const auto simple = graph.store().view(context, View::simple);
  CHECK((simple.get() == &graph.store().out()) == (model.duplicates == Duplicates::min));
  CHECK(scan_arcs(context, *simple) == model.expected(View::simple));
}

TEST_CASE("a view is derived in scratch while another run holds its place") {
  const Sandbox sandbox;
  const Model model = Model::random(3, graph_kind("w"), 100, 500);
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  const auto place = sandbox.path("g") / fmt::format("in-{}", graph.info().fingerprint);
  Context other(sandbox.cramped());
  const StagedFolder held(other, place);
  CHECK(arcs_of_view(graph, View::in, sandbox.cramped()) == model.expected(View::in));
  CHECK_FALSE(exists(place));
  CHECK(is_empty(sandbox.scratch()));
}

TEST_CASE("an open graph outlives its folder, and leaves nothing in the one that replaced it") {
  const Sandbox sandbox;
  const Model model = Model::random(4, graph_kind("w"), 100, 500);
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  const std::size_t files = files_under(sandbox.path("g")).size();
  bool replaced = false;
  const auto replace = [&] {
    if (std::exchange(replaced, true)) return;
    Model::random(5, graph_kind("w"), 100, 500).write(sandbox.path("g"), sandbox.cramped());
  };
  Settings settings = sandbox.cramped();
  SECTION("before the view is derived") { replace(); }
  SECTION("while it is") {
    settings.on_progress = [&](const Progress&) { replace(); };
  }

  CHECK(arcs_of_view(graph, View::in, settings) == model.expected(View::in));
  CHECK(replaced);
  CHECK(files_under(sandbox.path("g")).size() == files);
  CHECK_NOTHROW(verify(graph, sandbox.cramped()));
}

TEST_CASE("readers derive views at once while the graph is replaced again and again") {
  const Sandbox sandbox;
  const std::array models{Model::random(6, graph_kind(""), 50, 200), Model::random(7, graph_kind(""), 60, 200)};
  models[0].write(sandbox.path("g"), sandbox.cramped(1));
  std::atomic<bool> done = false;
  const auto read = [&] {
    bool right = true;
    do {
      const Graph graph = Graph::open(sandbox.path("g"));
      const Model& model = models[graph.info().nodes == 50 ? 0 : 1];
      right &= arcs_of_view(graph, View::in, sandbox.cramped(1)) == model.expected(View::in);
    } while (!done);
    return right;
  };
  const auto replace = [&] {
    for (std::size_t i = 1; i <= 15; ++i) models[i % 2].write(sandbox.path("g"), sandbox.cramped(1));
  };
  std::array readers{std::async(std::launch::async, read), std::async(std::launch::async, read)};
  CHECK_NOTHROW(replace());
  done = true;
  for (auto& reader : readers) CHECK(reader.get());
}

TEST_CASE("an export is in id order, and imports to a graph with the same export") {
  const std::string kind = GENERATE("", "uw", "wt", "nt", "bw", "unb");
  CAPTURE(kind);
  const Sandbox sandbox;
  Model model = Model::random(8, graph_kind(kind), 200, 1000);
  model.duplicates = Duplicates::keep;
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  export_graph(graph, sandbox.path("first.txt"), sandbox.cramped());
  const Graph copy = import_temporary({sandbox.path("first.txt")}, {}, sandbox.roomy()).graph;
  export_graph(copy, sandbox.path("second.txt"), sandbox.roomy());
  CHECK(copy.info().nodes == graph.info().nodes);
  CHECK(copy.info().edges == model.edges.size());
  CHECK(read_file(sandbox.path("first.txt")) == read_file(sandbox.path("second.txt")));
}

}  // namespace
}  // namespace graphmill::test
