// What an import refuses, and that it leaves things as they were when it does.
#include <atomic>

#include "graphmill/error.hpp"
#include "graphmill/graph.hpp"
#include "store/store.hpp"
#include "support/catch.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {
namespace {

struct Destination {
  Sandbox sandbox;
  Settings settings = sandbox.roomy();
  std::filesystem::path graph = sandbox.path("out/graph");

  Destination() { create_directory(graph.parent_path()); }

  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Imported import(std::string_view text, bool force = false) const {
    ImportOptions options;
    options.force = force;
    return import_graph({sandbox.write("edges.txt", text)}, graph, options, settings);
  }
  [[nodiscard]] bool left_nothing() const { return is_empty(graph.parent_path()) && is_empty(sandbox.scratch()); }
};

TEST_CASE_METHOD(Destination, "a graph is replaced only with force, and stays readable") {
  const Graph first = import("1 2\n").graph;
  CHECK_THROWS_AS(import_graph({sandbox.path("not even read")}, graph, {}, settings), UsageError);
  CHECK_THROWS_AS(import("1 2\n3\n", true), InputError);
  CHECK(Graph::open(graph).info().nodes == 2);
  import("1 2\n2 3\n", true);
  CHECK(Graph::open(graph).info().nodes == 3);
  CHECK_NOTHROW(verify(first, settings));
}

TEST_CASE_METHOD(Destination, "an empty folder may become a graph") {
  create_directory(graph);
  import("1 2\n");
  CHECK(Graph::open(graph).info().edges == 1);
}

TEST_CASE_METHOD(Destination, "what is not a graph is never replaced") {
  const auto file = sandbox.write(GENERATE("out/graph", "out/graph/thesis.tex"), "precious");
  CHECK_THROWS_AS(import("1 2\n", true), UsageError);
  CHECK(read_file(file) == "precious");
}

TEST_CASE_METHOD(Destination, "a graph's derived views go with it, but a user's file in its folder stops the import") {
  Context context(settings);
  CHECK(import("1 2\n").graph.store().view(context, View::in) != nullptr);
  CHECK(import("1 3\n", true).graph.store().view(context, View::simple) != nullptr);
  import("1 4\n", true);
  const auto file = sandbox.write("out/graph/in-degrees.tsv", "precious");
  CHECK_THROWS_AS(import("1 2\n", true), UsageError);
  CHECK(read_file(file) == "precious");
}

TEST_CASE_METHOD(Destination, "what appears while the import runs is not replaced") {
  settings.on_progress = [&](const Progress&) { sandbox.write("out/graph/thesis.tex", "precious"); };
  CHECK_THROWS_AS(import("1 2\n", true), UsageError);
  CHECK(read_file(graph / "thesis.tex") == "precious");
}

TEST_CASE_METHOD(Destination, "an input without nodes is an error") {
  CHECK_THROWS_AS(import(GENERATE("", "# only a comment\n", "source,target\n")), InputError);
  CHECK(left_nothing());
}

TEST_CASE_METHOD(Destination, "a cancelled import leaves nothing") {
  std::atomic<bool> cancel = false;
  const std::string last = GENERATE("read", "count", "translate", "sort");
  settings.cancel = &cancel;
  settings.on_progress = [&](const Progress& progress) { cancel = cancel || progress.phase == last; };
  CHECK_THROWS_AS(import(GENERATE("1 2\n", "a b\n")), Cancelled);
  CHECK(left_nothing());
}

TEST_CASE_METHOD(Destination, "a temporary graph is the same graph, and leaves nothing") {
  std::string fingerprint;
  {
    const Graph temporary = import_temporary({sandbox.write("edges.txt", "5 7\n7 9\n")}, {}, settings).graph;
    CHECK_NOTHROW(verify(temporary, settings));
    fingerprint = temporary.info().fingerprint;
  }
  CHECK(left_nothing());
  CHECK(import("7 9\n5 7\n").graph.info().fingerprint == fingerprint);
}

}  // namespace
}  // namespace graphmill::test
