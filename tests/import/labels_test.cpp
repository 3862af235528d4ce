// Labels from the table that gives them to the results that show them and the options that name them.
#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <sstream>

#include "graphmill/analyses.hpp"
#include "graphmill/error.hpp"
#include "support/graphs.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

class LabelledGraph {
 public:
  LabelledGraph(std::string_view edges, std::string_view labels, ImportOptions options = {})
      : graph_(import(edges, labels, std::move(options))) {}

  // As TSV.
  template <class Options, class Analysis>
  [[nodiscard]] std::string result(const Analysis& analysis, const Options& options) const {
    analysis(graph_, options, *open_result(sandbox_.path("result.tsv")), sandbox_.cramped());
    return read_file(sandbox_.path("result.tsv"));
  }
  [[nodiscard]] std::string distances_from(const std::string& source) const {
    SearchOptions options;
    options.sources = {source};
    options.reached_only = true;
    return result(bfs, options);
  }
  [[nodiscard]] const Sandbox& sandbox() const { return sandbox_; }

 private:
  [[nodiscard]] Graph import(std::string_view edges, std::string_view labels, ImportOptions options) const {
    options.labels = sandbox_.write("labels.txt", labels);
    Graph graph =
        import_graph({sandbox_.write("edges", edges)}, sandbox_.path("graph"), options, sandbox_.cramped()).graph;
    verify(graph, sandbox_.roomy());
    return graph;
  }

  Sandbox sandbox_;
  Graph graph_;
};

}  // namespace

TEST_CASE("a table of labels is read however it was saved") {
  const std::string labels = GENERATE(
      "1\tNew York\n2\tOslo\n", "2 Oslo\r\n1 New York\r\n", "id,size,name\n1,8,New York\n2,1,\"Oslo\"\n3,0,\n",
      "Label;Id\nNew York;1\nOslo;2\n", "New York\t1\nOslo\t2\n", "city_id,city\n1,New York\n2,Oslo\n2,Oslo\n");
  CAPTURE(labels);
  CHECK(LabelledGraph("1 2\n2 3\n", labels).distances_from("New York") ==
        "node\tlabel\tdistance\n1\tNew York\t0\n2\tOslo\t1\n3\t\t2\n");
}

TEST_CASE("an option names a node by its id, else by its label, else several by commas") {
  const LabelledGraph graph("1 2\n", "1\t2\n2\t1\n3\tLyon, FR\n4\ttwin\n5\ttwin\n6\tOslo\n");
  CHECK(graph.distances_from("2") == "node\tlabel\tdistance\n2\t1\t0\n");
  CHECK(graph.distances_from("Lyon, FR") == "node\tlabel\tdistance\n3\tLyon, FR\t0\n");
  CHECK(graph.distances_from("Oslo,4") == "node\tlabel\tdistance\n4\ttwin\t0\n6\tOslo\t0\n");
  CHECK_THROWS_WITH(graph.distances_from("twin"), Catch::Contains("4 and 5"));
  CHECK_THROWS_AS(graph.distances_from("Bergen"), UsageError);

  PageRankOptions options;
  options.top = 2;
  options.seeds_file = graph.sandbox().write("seeds.tsv", "Oslo\t1\nLyon, FR\t3\n");
  check_mentions(graph.result(pagerank, options), {"rank\n3\tLyon, FR\t0.7", "\n6\tOslo\t0.2"});
}

TEST_CASE("labels go by side, and by name") {
  const LabelledGraph sides("1 1\n", "right:1\tfilm\nleft:1\tann\n", with(&ImportOptions::bipartite, true));
  CHECK(sides.distances_from("ann") == "node\tlabel\tdistance\nleft:1\tann\t0\nright:1\tfilm\t1\n");
  const LabelledGraph names("Q1 Q10\n", "Q10\tten\nQ1\tone\n");
  CHECK(names.distances_from("one") == "node\tlabel\tdistance\nQ1\tone\t0\nQ10\tten\t1\n");
}

TEST_CASE("a table that gives no labels, or two for an id, is refused") {
  CHECK_THROWS_WITH(LabelledGraph("1 2\n", "1\n2\n"), Catch::Contains("--nodes"));
  CHECK_THROWS_WITH(LabelledGraph("1 2\n", "1\ta\n2\tb\n1\tc\n"), Catch::Contains("line 3") && Catch::Contains("'a'"));
}

TEST_CASE("labels stay with their nodes through runs, merges and joins") {
  const TestGraph edges = random_graph(1, 6000, 20000);
  std::vector<std::uint64_t> ids = PlainGraph(edges).ids;
  std::ranges::shuffle(ids, std::mt19937(1));
  const auto label_of = [](std::uint64_t id) { return id % 7 == 0 ? "" : fmt::format("{:x>{}}", id, id % 300); };
  std::string labels = "id\tlabel\n";
  for (const std::uint64_t id : ids) labels += fmt::format("{}\t{}\n", id, label_of(id));

  PageRankOptions options;
  options.iterations = 2;
  options.top = ids.size();
  std::istringstream rows(LabelledGraph(edges.text(), labels).result(pagerank, options));
  std::size_t right = 0;
  std::string row;
  for (std::getline(rows, row); std::getline(rows, row);) {
    if (row.starts_with(fmt::format("{}\t{}\t", std::stoull(row), label_of(std::stoull(row))))) ++right;
  }
  CHECK(right == ids.size());
}

}  // namespace graphmill::test
