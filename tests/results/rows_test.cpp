// --with, --by, --sort, --positions and --top against a plain table, and the bytes of files.
#include <algorithm>
#include <map>
#include <numeric>
#include <random>
#include <thread>

#include "results/result_text.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

struct PlainRow {
  std::uint64_t id = 0;
  std::size_t in = 0;
  std::size_t out = 0;
  std::optional<double> score;
  std::string tag;
};

// Degrees, beside a shuffled table that lacks some nodes and has others that the graph lacks.
struct DegreesAndScores {
  DegreesAndScores() {
    const PlainGraph plain(source);
    std::mt19937 random(3);
    std::vector<std::string> lines{"99999999,1,stranger\n", "nobody,2,stranger\n"};
    for (std::size_t i = 0; i < plain.size(); ++i) {
      PlainRow& row = rows.emplace_back(PlainRow{plain.ids[i], plain.in[i].size(), plain.out[i].size(), {}, {}});
      if (i % 7 == 0) continue;
      if (i % 5 != 0) row.score = (static_cast<int>(random() % 40) - 20) / 4.0;
      row.tag = std::string(random() % 4, static_cast<char>('a' + random() % 2));
      lines.push_back(fmt::format("{},{},{}\n", row.id, score_text(row), row.tag));
    }
    std::ranges::shuffle(lines, random);
    table = sandbox.write("scores.csv", std::accumulate(lines.begin(), lines.end(), std::string("id,score,out\n")));
  }
  static std::string score_text(const PlainRow& row) { return row.score ? fmt::format("{}", *row.score) : ""; }

  Sandbox sandbox;
  TestGraph source = random_graph(1, 400, 1500);
  Graph graph = source.import(sandbox, sandbox.cramped());
  std::vector<PlainRow> rows;
  std::filesystem::path table;
};

TEST_CASE("rows are joined with a table, and ordered by any column") {
  const DegreesAndScores given;
  const std::string by = GENERATE("", "node", "in", "score", "scores_out");
  const std::string order = GENERATE("none", "sort", "positions", "top 7", "top 1000");
  CAPTURE(by, order);
  DegreeOptions options;
  options.with = {given.table};
  options.by = by;
  options.sort = order == "sort";
  options.positions = order != "none";
  if (order.starts_with("top")) options.top = std::stoul(order.substr(4));

  const auto value = [&](const PlainRow& row) -> std::optional<std::pair<double, std::string>> {
    if (by == "score") return row.score ? std::optional(std::pair(*row.score, std::string())) : std::nullopt;
    if (by == "scores_out") return row.tag.empty() ? std::nullopt : std::optional(std::pair(0.0, row.tag));
    return std::pair(static_cast<double>(by == "node" ? row.id : by == "in" ? row.in : row.out), std::string());
  };
  std::vector<PlainRow> ranked = given.rows;
  std::ranges::stable_sort(ranked, std::greater{}, value);
  std::map<std::uint64_t, std::size_t> positions;
  for (const PlainRow& row : ranked) positions.emplace(row.id, positions.size() + 1);
  std::string expected = fmt::format("node\tin\tout\tscore\tscores_out{}\n", options.positions ? "\tposition" : "");
  for (const PlainRow& row : options.sort || options.top ? ranked : given.rows) {
    if (options.top && (positions[row.id] > *options.top || !value(row))) break;
    expected += fmt::format("{}\t{}\t{}\t{}\t{}{}\n", row.id, row.in, row.out, DegreesAndScores::score_text(row),
                            row.tag, options.positions ? fmt::format("\t{}", positions[row.id]) : "");
  }
  CHECK(result_text(given.sandbox, call_of(degree, given.graph, options)) == expected);
}

TEST_CASE("tables are joined beside ids that need a join of their own, and after a resumption") {
  const DegreesAndScores given;
  SearchOptions options;
  options.sources = {std::to_string(given.source.edges[0].source)};
  options.parents = true;
  Table plain;
  bfs(given.graph, options, plain, given.sandbox.roomy());
  options.with = {given.table.string() + ":id,score", given.table.string() + ":id,score"};
  const Table joined = roomy_and_cramped(given.sandbox, call_of(bfs, given.graph, options)).table;
  CHECK(joined.columns == std::vector<std::string>{"node", "distance", "parent", "score", "scores_score"});
  for (std::size_t i = 0; i < plain.rows.size(); ++i)
    plain.rows[i].resize(5, given.rows[i].score.value_or(Table::kText));
  CHECK(joined.rows == plain.rows);
  result_text(given.sandbox, call_of(bfs, given.graph, options));
  options.sort = true;
  check_resumes(given.sandbox, 2, call_of(bfs, given.graph, options));
}

TEST_CASE("a column is of numbers only if that loses nothing") {
  const Sandbox sandbox;
  const Graph graph = import_temporary({sandbox.write("g.txt", "a b\n")}, {}, sandbox.roomy()).graph;
  RowOptions options;
  options.with = {sandbox.write("t.csv",
                                "id,count,real,zip,phone,large,word\n"
                                "a,18446744073709551615,1.50,0150,+47,9007199254740993,nan\n"
                                "b,,-2,9,1,0.5,1\n")};
  kcore(graph, options, *open_result(sandbox.path("r.jsonl")), sandbox.roomy());
  CHECK(read_file(sandbox.path("r.jsonl")) ==
        R"({"node":"a","core":1,"count":"18446744073709551615","real":1.5,"zip":"0150","phone":"+47",)"
        R"("large":"9007199254740993","word":null})"
        "\n"
        R"({"node":"b","core":1,"count":null,"real":-2,"zip":"9","phone":"1","large":"0.5","word":1})"
        "\n");
}

TEST_CASE("a bad table or column is refused") {
  using Catch::Contains;
  const Sandbox sandbox;
  const Graph graph = import_temporary({sandbox.write("g.txt", "1 2\n")}, {}, sandbox.roomy()).graph;
  Table rows;
  const auto with = [&](std::string_view table, const std::string& by = "") {
    return kcore(graph, {.sort = true, .by = by, .with = {sandbox.write("t.csv", table)}}, rows, sandbox.roomy());
  };
  CHECK_THROWS_WITH(with("id,x\n1,5\n2,6\n1,7\n"), Contains("t.csv:4") && Contains("t.csv:2"));
  CHECK_THROWS_AS(with("id,x\n1,5\n1,7\n"), InputError);
  CHECK_THROWS_AS(with("id\n1\n"), InputError);
  CHECK_THROWS_WITH(with("id,score\n1,5\n", "scroe"), Contains("did you mean 'score'"));
  CHECK_THROWS_AS(msf(graph, {.with = {sandbox.write("t.csv", "id,x\n1,5\n")}}, rows, sandbox.roomy()), UsageError);
  CHECK(rows.columns.empty());
  with("id,x\n1,5\n1,5\n");
  CHECK(rows.rows.size() == 2);
}

TEST_CASE("a file has the same bytes at any threads and cap") {
  const std::string name = GENERATE("r.tsv.zst", "r.csv.gz", "r.parquet");
  const Sandbox sandbox;
  const TestGraph chain = shuffled_chain(2, 20'000);
  const Graph graph = chain.import(sandbox, sandbox.roomy());
  DegreeOptions options;
  options.sort = GENERATE(false, true);
  const auto bytes_with = [&](unsigned threads, std::uint64_t memory) {
    Settings settings = sandbox.roomy(threads);
    settings.memory = memory;
    degree(graph, options, *open_result(sandbox.path(name)), settings);
    return read_file(sandbox.path(name));
  };
  const std::string bytes = bytes_with(1, kMinimumMemory);
  CHECK((bytes_with(5, 8 * kMinimumMemory) == bytes));
  if (name != "r.tsv.zst") return;
  std::string expected = "node\tin\tout\n";
  std::string last;
  for (std::uint64_t id = 0; id < 20'000; ++id) {
    const bool is_end = id == chain.edges.back().target;
    (is_end && options.sort ? last : expected) +=
        fmt::format("{}\t{}\t{}\n", id, id == chain.edges.front().source ? 0 : 1, is_end ? 0 : 1);
  }
  CHECK((piped_through("zstd -d", bytes) == expected + last));
}

TEST_CASE("a sink of one's own is called from the caller's thread") {
  const Sandbox sandbox;
  const Graph graph = random_graph(1, 400, 1500).import(sandbox, sandbox.cramped());
  std::uint64_t own = 0;
  RowCallback rows([&, caller = std::this_thread::get_id()](std::span<const Value> /*cells*/) {
    own += std::this_thread::get_id() == caller ? 1U : 0U;
  });
  degree(graph, {}, rows, sandbox.roomy(4));
  CHECK(own == graph.info().nodes);
}

TEST_CASE("weighted degrees are exact sums") {
  const Sandbox sandbox;
  TestGraph source = random_graph(GENERATE(1U, 2U), 300, 3000);
  for (TestEdge& edge : source.edges) edge.weight = std::round(edge.weight * 10) / 4 - 2;
  // Added in this order as doubles, the first weight would be lost.
  source.edges.insert(source.edges.end(), {{900'000, 900'001, 1}, {900'000, 900'002, 1e30}, {900'000, 900'003, -1e30}});
  const Graph graph = source.import(sandbox, sandbox.cramped());
  const PlainGraph plain(source);
  DegreeOptions options;
  options.weighted = true;
  const Table table = roomy_and_cramped(sandbox, call_of(degree, graph, options)).table;
  const auto sum = [](const std::vector<PlainGraph::Arc>& arcs) {
    return std::accumulate(arcs.begin(), arcs.end(), 0.0, [](double total, auto arc) { return total + arc.weight; });
  };
  for (std::size_t i = 0; i < plain.number(900'000); ++i) {
    CHECK(table.rows[i] == std::vector{static_cast<double>(plain.ids[i]), sum(plain.in[i]), sum(plain.out[i])});
  }
  CHECK(table.rows[plain.number(900'000)][2] == 1);
}

}  // namespace
}  // namespace graphmill::test
