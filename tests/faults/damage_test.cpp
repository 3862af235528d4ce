// Whatever happens to a stored file, verify says so, and an analysis gives the right answer or refuses.
#include <algorithm>
#include <random>

#include "graphmill/error.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

namespace graphmill::test {
namespace {

constexpr int kFlipsInFile = 6;

// The graph's files, its derived views' too, each damaged in several ways.
std::vector<std::pair<std::string, Tree>> damaged_copies(const Tree& whole) {
  std::mt19937_64 random(1);
  std::vector<std::pair<std::string, Tree>> copies;
  const auto copy = [&](const std::string& description) -> Tree& {
    return copies.emplace_back(description, whole).second;
  };
  std::string previous;
  for (const auto& [path, contents] : whole) {
    if (!path.starts_with("graph/") || !contents || contents->empty()) continue;
    for (int i = 0; i < kFlipsInFile; ++i) {
      const std::size_t bit = random() % (contents->size() * 8);
      copy(path + " with bit " + std::to_string(bit) + " flipped")[path]->at(bit / 8) ^=
          static_cast<char>(1 << bit % 8);
    }
    copy(path + " cut short")[path]->resize(random() % contents->size());
    copy(path + " with a byte added")[path]->push_back('\0');
    copy(path + " missing").erase(path);
    if (!previous.empty() && whole.at(previous) != contents) {
      Tree& swapped = copy(path + " swapped with the file before");
      std::swap(swapped[path], swapped[previous]);
    }
    previous = path;
  }
  return copies;
}

TEST_CASE("every stored file is damaged in turn") {
  // Matching reads a bipartite graph, and the rest share one.
  const bool bipartite = GENERATE(false, true);
  std::vector<Workload> workloads = reading_workloads();
  std::erase_if(workloads, [&](const Workload& workload) { return (workload.name == "matching") != bipartite; });
  const Sandbox box;
  const FaultyDisk without_syncs;
  const auto answer = [&](const Workload& workload) {
    workload.run(box, box.cramped(1));
    return read_file(box.path(kResultName));
  };
  workloads.front().prepare(box, 1);
  std::vector<std::string> right;
  std::transform(workloads.begin(), workloads.end(), std::back_inserter(right), answer);

  const auto copies = damaged_copies(read_tree(box.path("")));
  for (const auto& [description, tree] : copies) {
    INFO(description);
    restore_tree(box.path(""), tree);
    REQUIRE_THROWS_AS(verify(Graph::open(box.path(kGraphName)), box.cramped(1)), DamagedError);
    for (std::size_t i = 0; i < workloads.size(); ++i) {
      INFO(workloads[i].name);
      const std::string before = read_file(box.path(kResultName));
      try {
        const std::string given = answer(workloads[i]);
        REQUIRE(given == right[i]);
      } catch (const DamagedError&) {
        REQUIRE(read_file(box.path(kResultName)) == before);
      }
    }
  }
  report_faults("damaged stored files", copies.size());
}

TEST_CASE("no graph is built on a stored input that is damaged") {
  const Sandbox box;
  const FaultyDisk without_syncs;
  ImportOptions options;
  options.duplicates = Duplicates::sum;
  options.labels = box.write("labels.csv", "id,label\n1,one\n");
  const auto edges = box.write("edges.txt", "1 2 0.1\n1 2 0.7\n1 2 1e9\n2 3 1\n3 1 2\n");
  import_graph({edges}, box.path(kGraphName), options, box.cramped(1));
  options.force = true;

  const auto copies = damaged_copies(read_tree(box.path("")));
  for (const auto& [description, tree] : copies) {
    INFO(description);
    restore_tree(box.path(""), tree);
    REQUIRE_THROWS_AS(verify(Graph::open(box.path(kGraphName)), box.cramped(1)), DamagedError);
    REQUIRE_THROWS_AS(import_graph({box.path(kGraphName), edges}, box.path(kGraphName), options, box.cramped(1)),
                      DamagedError);
    REQUIRE((read_tree(box.path("")) == tree));
  }
  report_faults("damaged stored inputs", copies.size());
}

}  // namespace
}  // namespace graphmill::test
