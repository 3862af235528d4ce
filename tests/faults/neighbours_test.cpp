// Runs that share a graph or a scratch folder do each other no harm, even while the graph is being replaced.
#include <array>
#include <future>

#include "graphmill/error.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "trial.hpp"

namespace graphmill::test {
namespace {

// Searches against the arcs, so that it derives a view inside the graph's folder, and saves checkpoints.
std::vector<std::vector<double>> search_backwards(const Sandbox& box, const Graph& graph) {
  SearchOptions options;
  options.sources = {"0"};
  options.direction = Direction::in;
  Settings settings = box.cramped(1);
  settings.checkpoint_every = 0;
  Table table;
  bfs(graph, options, table, settings);
  return table.rows;
}

TEST_CASE("readers get the answer for the graph they opened, while it is replaced and cleaned around") {
  constexpr int kReplacements = 40;
  const Sandbox box;
  const FaultyDisk without_syncs;
  const std::array inputs{box.write("a.txt", random_graph(1, 70, 300).text() + "1\t0\t1\n"),
                          box.write("b.txt", random_graph(3, 70, 300).text() + "2\t0\t1\n")};
  const auto replace = [&](int turn) {
    ImportOptions options;
    options.force = true;
    return import_graph({inputs.at(turn % 2)}, box.path("graph"), options, box.cramped(1)).graph;
  };
  std::map<std::string, std::vector<std::vector<double>>> right;
  for (const int turn : {0, 1}) {
    const Graph graph = replace(turn);
    right[graph.info().fingerprint] = search_backwards(box, graph);
  }

  std::atomic<bool> done = false;
  const auto read = [&] {
    int wrong = 0;
    do {
      const Graph graph = Graph::open(box.path("graph"));
      wrong += search_backwards(box, graph) == right.at(graph.info().fingerprint) ? 0 : 1;
      clean(box.cramped(), {box.path("")});
    } while (!done);
    return wrong;
  };
  std::array readers{std::async(std::launch::async, read), std::async(std::launch::async, read)};
  for (int turn = 0; turn < kReplacements; ++turn) CHECK_NOTHROW(replace(turn));
  done = true;
  for (std::future<int>& reader : readers) CHECK(reader.get() == 0);
  CHECK(paths_with(read_tree(box.path("")), "graphmill-") == kNoPaths);
}

TEST_CASE("the graph is replaced before each file operation of a reader in turn") {
  const Workload reading = reading_workloads().front();
  Trial trial(reading, 1);
  const Trial other(reading, 2);
  const FaultyDisk without_syncs;
  other.run(other.settings());
  const std::string other_result = read_file(other.box().path(kResultName));
  const std::filesystem::path graph = trial.box().path(kGraphName);

  std::int64_t replaced = 0;
  for (std::int64_t countdown = -1; countdown < 0; ++replaced) {
    INFO("before operation " << replaced);
    countdown = replaced;
    trial.restore(trial.start());
    {
      FaultyDisk disk;
      disk.before = [&](const DiskCall&) {
        if (countdown-- != 0) return 0;
        std::filesystem::remove_all(graph);
        std::filesystem::copy(other.box().path(kGraphName), graph);
        return 0;
      };
      trial.run(trial.box().cramped(1));
    }
    REQUIRE((trial.is_right() || read_file(trial.box().path(kResultName)) == other_result));
    REQUIRE_NOTHROW(verify(Graph::open(graph), trial.settings()));
    REQUIRE(paths_with(trial.tree(), "graphmill-") == kNoPaths);
  }
  report_faults("replacements under a reader", replaced - 1);
}

}  // namespace
}  // namespace graphmill::test
