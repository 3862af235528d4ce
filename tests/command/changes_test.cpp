// Changing a graph from the command line, and jobs whose input grows.
#include <fmt/format.h>

#include <chrono>
#include <csignal>
#include <random>
#include <thread>

#include "command/shell.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

std::string fingerprint_of(const Sandbox& box, const std::string& input) {
  return output_of(box, "graphmill info " + input + " | grep ^fingerprint");
}

struct GrowingJob {
  GrowingJob() {
    output_of(box, "cp " GRAPHMILL_SOURCE_DIR "/config/growing.toml .");
    box.write("days/1.csv", "from,to,weight\n1,2,1\n2,3,1\n3,1,5\n");
  }

  // Makes a change, runs the job, and gives the lines that say which way it went.
  [[nodiscard]] std::string way_after(const std::string& change) const {
    std::string way =
        output_of(box, change + "; graphmill run growing.toml -v 2>log; grep -E 'since|starting' log || true");
    CHECK(fingerprint_of(box, graph) == fingerprint_of(box, "days --duplicates sum"));
    return way;
  }

  Sandbox box;
  std::string graph = "growing.graph";
};

}  // namespace

TEST_CASE("a change that is refused leaves the graph as it was") {
  const Sandbox box;
  box.write("day.txt", "2 3 1\n");
  output_of(box, "echo 1 2 0.5 | graphmill import - -o g --undirected --duplicates max; cp -r g before");
  const auto refused = [&](const std::string& arguments, int status, const std::string& words) {
    expect_failure(box, "graphmill import g " + arguments + " -o g --force", status, words);
    output_of(box, "diff -r g before");
  };
  refused("day.txt --directed", 2, "g is undirected, which --directed contradicts");
  refused("day.txt --ids string", 2, "has integer ids");
  refused("day.txt --bipartite", 2, "is not bipartite");
  refused("day.txt --duplicates sum", 2, "--duplicates max");
  refused("day.txt --weight-column none", 2, "has weights");
  refused("--where '3 > 1'", 2, "a stored graph has no column");
  refused("<(echo 2 3)", 3, "differ in having weights");
  refused("<(echo 2 3 1; echo 4 five 1)", 3, "line 2");
  refused("--keep-nodes <(echo 7)", 3, "none of the graph's nodes");
  output_of(box,
            "graphmill import day.txt -o directed; graphmill import day.txt -o hurt --undirected --duplicates max");
  refused("directed", 2, "differ in being directed");
  output_of(box, "printf X | dd of=hurt/out.arcs conv=notrunc status=none");
  refused("hurt", 4, "hurt/out.arcs");
  expect_failure(box, "graphmill import g day.txt -o g", 2, "--force");
}

TEST_CASE("a result in any format cuts out its nodes") {
  const std::string result = GENERATE("near.tsv", "near.csv.gz", "near.tsv.zst", "near.jsonl", "near.parquet");
  const Sandbox box;
  box.write("edges.txt", GENERATE("1 2\n2 3\n3 4\n", "a 1\n1 node\nnode c\nc d\n"));
  output_of(box,
            "graphmill import edges.txt -o g; graphmill bfs g --source 1 --max-depth 2 --reached-only -o " + result);
  CHECK(output_of(box, "graphmill import g --keep-nodes " + result +
                           " -o part; graphmill info part | awk '/^(nodes|edges) / { print $2 }'") == "3\n2\n");
}

TEST_CASE("a list of edges to remove may have the input's columns, or just two") {
  const Sandbox box;
  box.write("edges.csv", "a,b,c\n1,2,3\n2,3,4\n");
  box.write("gone", GENERATE("a,b,c\n1,2,3\n", "3 1\n"));
  CHECK(output_of(box,
                  "graphmill export edges.csv --source-column c --target-column a --weight-column none --remove gone |"
                  "grep -v '^#' | grep -c $'[0-9]\\t[0-9]'") == "1\n");
}

TEST_CASE("labels are carried over, and a day may bring more") {
  const Sandbox box;
  box.write("old.txt", "1 2\n2 5\n");
  box.write("day.txt", "2 3\n0 1\n");
  box.write("labels/old.csv", "id,label\n1,one\n5,five\n");
  box.write("labels/new.csv", "id,label\n3,three\n9,nine\n");
  output_of(
      box,
      "graphmill import old.txt --labels labels/old.csv -o g; graphmill import old.txt day.txt --labels labels -o all;"
      "graphmill import g day.txt --labels labels/new.csv -o g --force");
  CHECK(fingerprint_of(box, "g") == fingerprint_of(box, "all"));
  CHECK(output_of(box, "graphmill import g --keep-nodes <(seq 2 5) -o part; graphmill wcc part") ==
        "node\tlabel\tcomponent\n2\t\t2\n3\tthree\t2\n5\tfive\t2\n");
}

TEST_CASE("many graphs merge with few descriptors, and ranks may replace those that they start from") {
  const Sandbox box;
  output_of(
      box,
      "for i in $(seq 8); do printf '%s 0 0.1 5\\n%s 0 1e9 5\\n' $i $i >$i.txt; echo $i,label$i >$i.names;"
      "graphmill import $i.txt --time-column 4 --weight-column 3 --duplicates sum --labels $i.names -o $i.graph; done;"
      "(ulimit -n 64; graphmill import ?.graph -o all --threads 8);"
      "graphmill pagerank all -o ranks; graphmill pagerank all --start ranks -o ranks");
  CHECK(output_of(box, "wc -l <ranks") == "10\n");
}

TEST_CASE_METHOD(GrowingJob, "a job adds new files, and imports again when an old one changes") {
  using Catch::Contains;
  CHECK_THAT(way_after("true"),
             Contains("importing all of the input, since there is no record") && Contains("there is none"));
  CHECK(way_after("true").empty());
  CHECK_THAT(way_after("printf 'from,to,weight\\n3,4,2\\n' >days/2.csv"),
             Contains("adding days/2.csv to growing.graph") && Contains("starting from results/ranks-"));
  CHECK_THAT(way_after("cp days/2.csv days/0.csv; touch days/3.csv"), Contains(".csv and 1 more to"));
  CHECK(way_after("mv days/2.csv days/4.csv").empty());
  CHECK_THAT(way_after("rm days/4.csv; echo >>results/ranks-*"),
             Contains("1 of the old files") && Contains("was altered"));
  CHECK_THAT(way_after("echo 5,6,1 >>days/1.csv"), Contains("1 of the old files changed"));
  CHECK_THAT(way_after("printf 'weight,from,to\\n0.5,6,7\\n' >days/5.csv"), Contains("adding days/5.csv"));
  CHECK_THAT(way_after("cp days/1.csv days/6.csv; printf X | dd of=growing.graph/out.arcs conv=notrunc status=none"),
             Contains("since the graph is damaged"));
}

TEST_CASE_METHOD(GrowingJob, "a job that died before it recorded a day does not add it twice") {
  output_of(box, "graphmill run growing.toml; cp *.state record; cp days/1.csv days/2.csv; graphmill run growing.toml");
  CHECK_THAT(way_after("cp record *.state"), Catch::Contains("is not the graph that the job recorded"));
}

TEST_CASE_METHOD(GrowingJob, "a bad line in a day's file stops a job until it is mended") {
  output_of(box, "graphmill run growing.toml; cp -r growing.graph before");
  expect_failure(box, "(cat days/1.csv; echo 4,,) >days/2.csv; graphmill run growing.toml", 3, "days/2.csv, line 5");
  output_of(box, "diff -r growing.graph before");
  CHECK_THAT(way_after("sed -i 5d days/2.csv"), Catch::Contains("adding days/2.csv"));
}

TEST_CASE_METHOD(GrowingJob, "a dated graph and dated ranks start from an earlier day's") {
  // These zones are a day apart at every moment.
  const std::string yesterday = output_of(box, "printf $(TZ=WWW+12 date +%F)");
  output_of(box, "sed -i '1i graph = \"graph-{date}\"' growing.toml; TZ=WWW+12 graphmill run growing.toml");
  graph = "graph-$(TZ=EEE-12 date +%F)";
  const bool grows = GENERATE(true, false);
  CHECK_THAT(way_after(std::string("export TZ=EEE-12") + (grows ? "; cp days/1.csv days/2.csv" : "")),
             Catch::Contains((grows ? "adding days/2.csv to graph-" : "copying graph-") + yesterday) &&
                 Catch::Contains("starting from results/ranks-" + yesterday));
}

TEST_CASE_METHOD(GrowingJob, "thirty nights, some of them killed, end with the graph of one import") {
  std::mt19937_64 random(1);
  auto duration = std::chrono::steady_clock::duration::zero();
  for (int night = 2; night <= 31; ++night) {
    std::string text = "from,to,weight\n";
    for (int edge = 0; edge < 300; ++edge) {
      const std::uint64_t source = random() % (10 + night);
      const std::uint64_t target = random() % (10 + night);
      text += fmt::format("{},{},{}e-2\n", source, target, 1 + random() % 999);
    }
    box.write(fmt::format("days/{}.csv", night), text);
    const auto began = std::chrono::steady_clock::now();
    Shell run(box, "exec graphmill run growing.toml --checkpoint-every 0");
    const bool killed = night % 5 == 3 || night % 5 == 4;
    if (killed) {
      std::this_thread::sleep_for(duration * (random() % 100) / 300);
      run.send(SIGKILL);
    }
    const Outcome outcome = run.wait();
    CAPTURE(night, outcome.err);
    REQUIRE((outcome.status == 0 || outcome.signal == SIGKILL));
    REQUIRE(outcome.err.empty());
    if (!killed) duration = std::chrono::steady_clock::now() - began;
  }
  CHECK(fingerprint_of(box, graph) == fingerprint_of(box, "days --duplicates sum"));
}

}  // namespace graphmill::test
