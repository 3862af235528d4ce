// Each command from end to end, and the statuses of what can go wrong.
#include <csignal>

#include "command/shell.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

// A triangle with a tail, stored as g.
struct WithGraph {
  WithGraph() {
    box.write("edges.txt", "1 2 5\n2 3 1\n3 1 2\n3 4 7\n");
    output_of(box, "graphmill import edges.txt -o g");
  }
  [[nodiscard]] std::string rows(const std::string& words) const {
    return output_of(box, "graphmill " + words + " | tail -n +2 | tr '\\t\\n' ' ;'");
  }

  Sandbox box;
};

}  // namespace

TEST_CASE_METHOD(WithGraph, "the searches and pagerank get their options") {
  CHECK(rows("bfs g --source 1") == "1 0;2 1;3 2;4 3;");
  CHECK(rows("bfs g --source 1 --source 4 --max-depth 1 --reached-only") == "1 0;2 1;4 0;");
  CHECK(rows("bfs g --source 4 --direction in --top 1") == "1 3;");
  CHECK(rows("sssp g --source 1 --target 3") == "3 1 0;3 2 5;3 3 6;");
  CHECK(rows("sssp g --source 1 --max-distance 5") == "1 0;2 5;3 inf;4 inf;");
  CHECK(rows("pagerank g --damping 0") == "1 0.25;2 0.25;3 0.25;4 0.25;");
  CHECK(rows("pagerank g --damping 0 --seed 2 --top 1") == "2 1;");
  CHECK(rows("pagerank g --damping 1 --iterations 1 --dangling drop") == "1 0.125;2 0.25;3 0.25;4 0.125;");
}

TEST_CASE_METHOD(WithGraph, "every other analysis is reached by its name") {
  CHECK(rows("degree g") == "1 1 1;2 1 1;3 1 2;4 1 0;");
  CHECK(rows("wcc g") == "1 1;2 1;3 1;4 1;");
  CHECK(rows("scc g") == "1 1;2 1;3 1;4 4;");
  CHECK(rows("cdlp g --iterations 1") == "1 2;2 1;3 1;4 3;");
  CHECK(rows("leiden g --resolution 0 --seed 5") == "1 1;2 1;3 1;4 1;");
  CHECK(rows("mis g --seed 5 --top 1").ends_with(" 1;"));
  CHECK(rows("lcc g --top 2") == "1 0.5;2 0.5;");
  CHECK(rows("triangles g") == "1 1;2 1;3 1;4 0;");
  CHECK(rows("kcore g") == "1 2;2 2;3 2;4 1;");
  CHECK(rows("diameter g").starts_with("diameter 2;"));
  CHECK(rows("msf g --top 1") == "3 4 7;");
  CHECK(rows("reach edges.txt --time-column 3 --time-unit s --source 2 --from 0 --until 1970-01-01T00:00:04Z") ==
        "1 2;2 0;3 1;4 inf;");
  output_of(box, "graphmill report g -o page.html; grep -q '<svg' page.html");
}

TEST_CASE_METHOD(WithGraph, "the analyses for learning get their options") {
  CHECK(rows("toposort g --condense") == "1 0;2 0;3 0;4 1;");
  expect_failure(box, "graphmill toposort g", 3, "node 1 is on a cycle");
  CHECK(rows("hits g --iterations 0 --top 1") == "1 0.25 0.25;");
  expect_failure(box, "graphmill hits g --max-iterations 1 --tolerance 0 -o scores.tsv", 7, "did not converge");
  CHECK(rows("similar g --measure common --per-node 1 --new-only") == "1 4 1;2 4 1;4 1 1;");
  CHECK(rows("similar g --max-degree 2 --per-node 1") == "1 3 0.25;2 3 0.25;3 1 0.25;");
  CHECK(rows("bridges g") == "3 4;");
  CHECK(rows("cover g --seed 5") == "1 3;2 3;3 3;4 3;");
  CHECK(rows("walks g --per-node 2 --length 2 --weighted --seed 5").starts_with("1 1 2;1 1 2;2 2 3;2 2 3;3 3 "));
  CHECK(rows("partition g --parts 2 --seed 5") == "1 0;2 0;3 1;4 1;");
}

TEST_CASE_METHOD(WithGraph, "an input file serves as a graph, and leaves nothing in scratch") {
  CHECK(rows("bfs edges.txt --undirected --source 4") == "1 2;2 2;3 1;4 0;");
  CHECK(rows("bfs - --source 1 <edges.txt") == rows("bfs g --source 1"));
  CHECK(output_of(box, "cp edges.txt ./-[a,b]; graphmill info --json -- '-[a,b]' | grep '\"edges\":'") ==
        "  \"edges\": 4,\n");
  CHECK(std::filesystem::is_empty(box.scratch()));
  expect_failure(box, "graphmill bfs g --undirected --source 4", 2, "g is a stored graph");
}

TEST_CASE_METHOD(WithGraph, "info, verify, export and a dry run describe the graph") {
  CHECK(output_of(box, "graphmill info g | awk '/^(nodes|weighted|format_version) / { print $2 }'") == "4\nyes\n2\n");
  CHECK(output_of(box, "graphmill verify g").empty());
  CHECK(rows("export g | graphmill sssp - --source 1") == rows("sssp g --source 1"));
  const std::string preview = output_of(box, "graphmill import edges.txt -o other --dry-run");
  CHECK(preview.find("3\t4\t7\n") != std::string::npos);
  CHECK(preview.find("delimiter") != std::string::npos);
  CHECK_FALSE(std::filesystem::exists(box.path("other")));
}

TEST_CASE_METHOD(WithGraph, "statistics cover the import and the analysis") {
  output_of(box, "graphmill pagerank edges.txt --iterations 3 -o ranks.csv --stats stats.json");
  CHECK(read_file(box.path("ranks.csv")).starts_with("node,rank"));
  CHECK(output_of(box, "grep -c spilled_bytes stats.json") == "3\n");
  const std::string stats = read_file(box.path("stats.json"));
  for (const std::string key : {"seconds", "read", "write", "active", "messages", "peak_rss_bytes",
                                "peak_scratch_bytes", "bytes_read", "bytes_written", "resumed_from_round", "summary"}) {
    CAPTURE(key);
    CHECK(stats.find('"' + key + "\":") != std::string::npos);
  }
}

TEST_CASE_METHOD(WithGraph, "statistics count the output file, and give the memory of every run") {
  const auto figure = [&](const std::string& words, const std::string& key) {
    return std::stoull(
        output_of(box, "graphmill " + words + " --stats stats >/dev/null; awk '/\"" + key + "\"/ { print $2 }' stats"));
  };
  for (const std::string words : {"pagerank g", "pagerank edges.txt", "export g", "generate grid 9"}) {
    CAPTURE(words);
    const std::uint64_t with_file = figure(words + " -o out.gz", "bytes_written");
    CHECK(with_file == figure(words, "bytes_written") + std::filesystem::file_size(box.path("out.gz")));
  }
  output_of(box, "echo 'input = \"edges.txt\"' >job.toml; graphmill run job.toml");
  for (const std::string words : {"info g", "run job.toml", "clean"}) {
    CAPTURE(words);
    CHECK(figure(words, "peak_rss_bytes") > 1U << 20);
    CHECK(figure(words + " --memory 40M", "memory_bytes") == 40U << 20);
    CHECK(figure(words + " --memory 50%", "memory_bytes") / 2 == figure(words, "memory_bytes"));
  }
  output_of(box, "graphmill generate grid 300 -o grid.txt");
  const std::string flood = "pagerank grid.txt --ids string --iterations 1 --top 1 $(seq -f --seed=%g 65000)";
  CHECK(figure(flood + " --memory 32M", "peak_rss_bytes") <= 32U << 20);
}

TEST_CASE_METHOD(WithGraph, "each kind of failure has its status") {
  expect_failure(box, "graphmill bfs g --source 99", 2, "99");
  expect_failure(box, "graphmill wcc absent", 3, "absent");
  expect_failure(box, "graphmill bfs g --source 1 -o no/such/folder.tsv", 5, "no/such");
  expect_failure(box, "graphmill bfs g --source 1 >/dev/full", 5, "standard output");
  expect_failure(box, "graphmill bfs g --source 1 >&-", 5, "standard output");
  expect_failure(box, "ulimit -f 8; graphmill generate rmat 12 -o large.txt", 5, "large.txt");
  CHECK_FALSE(std::filesystem::exists(box.path("large.txt")));
  expect_failure(box, "graphmill pagerank g --max-iterations 2 -o ranks.tsv", 7, "did not converge");
  CHECK(output_of(box, "wc -l <ranks.tsv") == "5\n");
  expect_failure(box, "truncate -s -1 g/*; graphmill verify g", 4, "g/");
}

TEST_CASE_METHOD(WithGraph, "no output takes the place of an input") {
  output_of(box, "ln -s edges.txt link; echo 1 >seeds");
  const std::string before = output_of(box, "cat edges.txt seeds g/* | cksum");
  for (const std::string words :
       {"pagerank edges.txt -o ./edges.txt", "pagerank link -o edges.txt", "pagerank edges.txt -o link",
        "pagerank - -o edges.txt <edges.txt", "pagerank g --seeds seeds --stats seeds", "pagerank g/ -o g/ranks",
        "export g -o g", "verify g --stats g/stats", "import edges.txt -o edges.txt --force"}) {
    expect_failure(box, "graphmill " + words, 2, "the input");
  }
  expect_failure(box, "graphmill pagerank g -o same --stats same", 2, "another output");
  CHECK(output_of(box, "cat edges.txt seeds g/* | cksum") == before);
  output_of(box, "graphmill pagerank g -o /dev/null --stats /dev/null");
}

TEST_CASE_METHOD(WithGraph, "no output lands in another stored graph") {
  box.write("job.toml", "input = 'edges.txt'\ngraph = 'other/new/deep'\n");
  output_of(box, "cp -r g other; ln -s other/new dangling; ln -s other linked");
  for (const std::string words : {"degree g -o other/out.arcs", "import edges.txt -o other/inner", "wcc g -o dangling",
                                  "generate grid 2 -o linked/edges", "info g --stats other/stats", "run job.toml"}) {
    expect_failure(box, "graphmill " + words, 2, "inside the stored graph");
  }
  output_of(box, "diff -r g other; graphmill wcc g -o other/../beside; graphmill import edges.txt -o other --force");
}

TEST_CASE_METHOD(WithGraph, "a second copy exits 6 before it does any work") {
  Shell first(box, "exec graphmill pagerank - -o ranks.tsv");
  first.feed("1 2\n");
  first.await_reading();
  expect_failure(box, "graphmill pagerank absent -o ranks.tsv", 6, "ranks.tsv");
  expect_failure(box, "graphmill export absent -o ranks.tsv", 6, "ranks.tsv");
  CHECK(first.wait().status == 0);
}

TEST_CASE("a stop signal ends the run by that signal, in silence, and leaves nothing") {
  const int signal = GENERATE(SIGINT, SIGTERM, SIGHUP);
  const Sandbox box;
  Shell run(box, "exec graphmill import - -o g");
  run.feed("1 2\n");
  run.await_reading();
  run.send(signal);
  const Outcome outcome = run.wait_with_input_open();
  CHECK(outcome.signal == signal);
  CHECK(outcome.err.empty());
  CHECK(output_of(box, "find . -mindepth 1") == "./scratch\n");
}

TEST_CASE("a signal that the parent ignores stays ignored") {
  const Sandbox box;
  Shell run(box, "trap '' HUP; exec graphmill import - -o g");
  run.feed("1 2\n");
  run.await_reading();
  run.send(SIGHUP);
  CHECK(run.wait().status == 0);
}

TEST_CASE("a closed pipe ends the run quietly") {
  const Outcome outcome =
      shell(Sandbox(), "graphmill generate grid 200 | graphmill pagerank - --iterations 1 | head -n 1");
  CHECK(outcome.status == 128 + SIGPIPE);
  CHECK(outcome.out == "node\trank\n");
  CHECK(outcome.err.empty());
}

TEST_CASE_METHOD(WithGraph, "a clean run in an empty environment says nothing") {
  CHECK(output_of(box, "env -i \"$(type -p graphmill)\" bfs edges.txt --source 1 -o hops.tsv <&-").empty());
  CHECK(shell(box, "graphmill bfs g --source 1 --verbose").err.find("peak memory") != std::string::npos);
}

}  // namespace graphmill::test
