// Derived views, and graphs that change while they are in use.
#include <fmt/format.h>

#include <atomic>
#include <future>

#include "store/arc_batcher.hpp"
#include "store/derived_views.hpp"
#include "store/model.hpp"
#include "support/catch.hpp"
#include "support/faulty_disk.hpp"

namespace graphmill::test {
namespace {

std::vector<ModelArc> arcs_of_view(const Graph& graph, View view, const Settings& settings) {
  Context context(settings);
  return scan_arcs(context, *graph.store().view(context, view));
}

TEST_CASE("weighted, timed arcs that fit their sorter's part of the memory do not spill") {
  constexpr Node kArcCount = 30000;
  const Sandbox sandbox;
  Context context(sandbox.roomy(2));
  ArcSorter sorter(context, 3 * kMiB, {.nodes = kArcCount, .weighted = true, .timed = true});
  ArcBatcher batcher(context, sorter);
  for (Node node = 0; node < kArcCount; ++node) batcher.add(0, kArcCount - 1 - node, node, 0.5, node);
  batcher.flush();
  CHECK(context.bytes_written() == 0);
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

bool lies_under(int file, const std::filesystem::path& folder) {
  std::error_code ignored;
  return std::filesystem::read_symlink(fmt::format("/proc/self/fd/{}", file), ignored)
      .native()
      .starts_with(canonical(folder).native() + '/');
}

TEST_CASE("scratch that comes back changed while a view is derived ends the run") {
  const Sandbox sandbox;
  const Graph graph = Model::random(9, graph_kind("w"), 500, 20000).write(sandbox.path("g"), sandbox.cramped());
  FaultyDisk disk;
  bool changed = false;
  disk.after_read = [&](int file, std::span<std::byte> got) {
    if (!got.empty() && lies_under(file, sandbox.scratch()) && !std::exchange(changed, true)) got[0] ^= std::byte{1};
  };
  CHECK_THROWS_WITH(arcs_of_view(graph, View::in, sandbox.cramped()), Catch::Contains("came back changed"));
}

TEST_CASE("a view that the graph's folder cannot take is derived in scratch, with a warning unless it is read-only") {
  const int code = GENERATE(ENOSPC, EROFS);
  const Sandbox sandbox;
  const Model model = Model::random(10, graph_kind("w"), 100, 500);
  const Graph graph = model.write(sandbox.path("g"), sandbox.cramped());
  FaultyDisk disk;
  disk.before = [&](const DiskCall& call) {
    if (code == EROFS) return call.operation == "make_folder" && call.name.find("in-") != std::string::npos ? code : 0;
    return call.operation == "write" && lies_under(call.file, sandbox.path("g")) ? code : 0;
  };
  std::string warnings;
  Settings settings = sandbox.cramped();
  settings.on_warning = [&](std::string_view warning) { warnings += warning; };
  CHECK(arcs_of_view(graph, View::in, settings) == model.expected(View::in));
  CHECK_FALSE(exists(sandbox.path("g") / fmt::format("in-{}", graph.info().fingerprint)));
  CHECK((warnings.find("not kept with the graph") != std::string::npos) == (code == ENOSPC));
}

TEST_CASE("a view that would only save time is done without, if it is closed to the user or damaged") {
  const bool damaged = GENERATE(false, true);
  const Sandbox sandbox;
  const Model model = Model::random(10, graph_kind("w"), 100, 500);
  const Graph first = model.write(sandbox.path("g"), sandbox.cramped());
  arcs_of_view(first, View::in, sandbox.cramped());
  const std::string view = fmt::format("in-{}", first.info().fingerprint);
  if (damaged) std::filesystem::resize_file(sandbox.path("g") / view / "in.arcs", 1);
  FaultyDisk disk;
  disk.before = [&](const DiskCall& call) { return !damaged && call.name == view ? EACCES : 0; };
  std::string warnings;
  Settings settings = sandbox.roomy();
  settings.on_warning = [&](std::string_view warning) { warnings += warning; };
  Context context(settings);
  CHECK(open_view_if_usable(context, Graph::open(sandbox.path("g")).store(), Derived::in) == nullptr);
  CHECK(warnings.starts_with("going on without the view 'in'") == damaged);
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
