// The options of groups, and components at thresholds, against plain tallies.
#include <algorithm>
#include <map>
#include <numeric>
#include <random>

#include "results/result_text.hpp"

namespace graphmill::test {
namespace {

// For each node, the least number of its component, by the edges of this weight or more.
std::vector<std::size_t> plain_components(const PlainGraph& graph, double threshold) {
  std::vector<std::size_t> labels(graph.size());
  std::iota(labels.begin(), labels.end(), 0);
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t node = 0; node < graph.size(); ++node) {
      for (const PlainGraph::Arc& arc : graph.out[node]) {
        if (arc.weight < threshold || labels[node] == labels[arc.node]) continue;
        labels[node] = labels[arc.node] = std::min(labels[node], labels[arc.node]);
        changed = true;
      }
    }
  }
  return labels;
}

TEST_CASE("groups are counted, filtered and labelled", "[large]") {
  const std::string name = GENERATE("wcc", "scc", "cdlp", "leiden");
  const bool scored = GENERATE(false, true);
  CAPTURE(name, scored);
  const Sandbox sandbox;
  const TestGraph source = random_graph(1, 600, name == "wcc" ? 300 : 700);
  const Graph graph = source.import(sandbox, sandbox.cramped());
  GroupOptions groups;
  const auto analysis = [&](RowSink& rows, const Settings& settings) {
    if (name == "cdlp") return cdlp(graph, {{.groups = groups}}, rows, settings);
    if (name == "leiden") return leiden(graph, {{.groups = groups}}, rows, settings);
    return (name == "wcc" ? wcc : scc)(graph, {.groups = groups}, rows, settings);
  };
  Table plain;
  const Stats plain_stats = analysis(plain, sandbox.roomy());

  struct Group {
    double label = -1;
    int score = 0;
    std::size_t size = 0;
  };
  std::map<double, Group> by_label;
  std::string scores = "id,score\n";
  std::mt19937 random(5);
  for (const std::vector<double>& row : plain.rows) {
    const int score = static_cast<int>(random() % 6) - 5;  // the least stands for none
    if (score > -5) scores += fmt::format("{},{}\n", row[0], score);
    Group& group = by_label[row[1]];
    if (group.size++ == 0 || score > group.score) group = {scored ? row[0] : row[1], score, group.size};
  }
  if (scored) groups.label_by = sandbox.write("scores.csv", scores);

  groups.with_size = true;
  groups.min_size = 2;
  std::string members = fmt::format("node\t{}\tsize\n", plain.columns[1]);
  for (const std::vector<double>& row : plain.rows) {
    const Group& group = by_label[row[1]];
    if (group.size >= 2) members += fmt::format("{}\t{}\t{}\n", row[0], group.label, group.size);
  }
  CHECK(result_text(sandbox, analysis) == members);

  groups = {.sizes = true, .label_by = groups.label_by};
  std::vector<std::vector<double>> sizes;
  sizes.reserve(by_label.size());
  for (const auto& [old, group] : by_label) sizes.push_back({group.label, static_cast<double>(group.size)});
  std::ranges::sort(sizes);
  const Answer counted = roomy_and_cramped(sandbox, analysis);
  CHECK(counted.table.columns == std::vector<std::string>{plain.columns[1], "size"});
  CHECK(counted.table.rows == sizes);
  CHECK(counted.stats.summary == plain_stats.summary);
  if (name == "cdlp") check_resumes(sandbox, 4, analysis);
}

TEST_CASE("a label goes by a date too, and a value that is neither is refused") {
  const Sandbox sandbox;
  const Graph graph = import_temporary({sandbox.write("g.txt", "a b\nb c\n")}, {}, sandbox.roomy()).graph;
  RowOptions options;
  options.groups.label_by = sandbox.write("t.csv", "id,seen\na,2024-01-05\nb,2024-01-05T10:00\nc,\nz,2030-01-01\n");
  CHECK(result_text(sandbox, call_of(wcc, graph, options)) == "node\tcomponent\na\tb\nb\tb\nc\tb\n");
  sandbox.write("t.csv", "id,seen\na,2024-01-05\nb,soon\n");
  Table rows;
  CHECK_THROWS_WITH(wcc(graph, options, rows, sandbox.roomy()), Catch::Contains("line 3") && Catch::Contains("soon"));
}

TEST_CASE("each threshold has the components of the edges that reach it") {
  const Sandbox sandbox;
  const TestGraph source = random_graph(GENERATE(1U, 2U), 1500, 2500);
  const Graph graph = source.import(sandbox, sandbox.cramped());
  const PlainGraph plain(source);
  ThresholdOptions options;
  options.thresholds = {"1.50", "2.5", "-1", "0.7", "9", "2"};
  options.groups.with_size = true;
  std::string expected = "node";
  std::vector<std::vector<std::size_t>> components;
  for (const std::string& threshold : options.thresholds) {
    expected += "\tcomponent_" + threshold;
    components.push_back(plain_components(plain, std::stod(threshold)));
  }
  for (const std::string& threshold : options.thresholds) expected += "\tsize_" + threshold;
  for (std::size_t node = 0; node < plain.size(); ++node) {
    expected += fmt::format("\n{}", plain.ids[node]);
    for (const auto& labels : components) expected += fmt::format("\t{}", plain.ids[labels[node]]);
    for (const auto& labels : components) expected += fmt::format("\t{}", std::ranges::count(labels, labels[node]));
  }
  CHECK((result_text(sandbox, call_of(wcc_at_thresholds, graph, options)) == expected + '\n'));
  check_resumes(sandbox, 8, call_of(wcc_at_thresholds, graph, options));

  Table rows;
  options.groups.sizes = true;
  CHECK_THROWS_AS(wcc_at_thresholds(graph, options, rows, sandbox.roomy()), UsageError);
  options = {{}, {"1", "1.0"}};
  CHECK_THROWS_AS(wcc_at_thresholds(graph, options, rows, sandbox.roomy()), UsageError);
}

}  // namespace
}  // namespace graphmill::test
