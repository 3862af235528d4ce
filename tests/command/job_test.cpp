// Job files: what is done again and what is skipped, mistakes, the lock and the metrics.
#include <csignal>

#include "command/shell.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

constexpr std::string_view kTwoSteps = R"(input = "edges.txt"
metrics = "metrics.prom"
[import]
directed = true
[[analysis]]
name = "bfs"
source = 1
output = "out/hops.tsv"
[[analysis]]
name = "pagerank"
seeds = "seeds.txt"
output = "out/ranks.tsv"
)";

// Changes bytes and not the size, so that the graph still opens.
constexpr std::string_view kDamageGraph = "printf XXXX | dd of=jobs/job.graph/out.arcs conv=notrunc status=none;";

struct WithJob {
  WithJob() {
    box.write("jobs/edges.txt", "1 2\n2 3\n");
    box.write("jobs/seeds.txt", "1\n");
    box.write("jobs/job.toml", kTwoSteps);
  }

  // Makes a change in the job's folder, runs the job, and names the steps that were not skipped.
  [[nodiscard]] std::string redone_after(const std::string& change) const {
    return output_of(
        box,
        "(cd jobs; " + change + "); graphmill run jobs/job.toml;" +
            R"sh(sed -n 's/^graphmill_step_skipped.*command="\(.*\)"} 0/\1/p' jobs/metrics.prom | xargs echo -n)sh");
  }

  [[nodiscard]] std::string metric(const std::string& name) const {
    return output_of(box, "awk '/^graphmill_" + name + "[{]/ { printf $2 }' jobs/metrics.prom");
  }

  Sandbox box;
};

}  // namespace

TEST_CASE_METHOD(WithJob, "a job does again only what a change calls for") {
  CHECK(redone_after("true") == "import bfs pagerank");
  CHECK(read_file(box.path("jobs/out/hops.tsv")) == "node\tdistance\n1\t0\n2\t1\n3\t2\n");
  CHECK(redone_after("touch edges.txt seeds.txt; sed -i '1i memory = \"48M\"' job.toml").empty());
  CHECK(redone_after("echo '# the same graph' >>edges.txt") == "import");
  CHECK(redone_after("cp -p edges.txt old; sed -i 's/2 3/1 3/' edges.txt; touch -r old edges.txt") ==
        "import bfs pagerank");
  CHECK(read_file(box.path("jobs/out/hops.tsv")) == "node\tdistance\n1\t0\n2\t1\n3\t1\n");
  CHECK(redone_after("sed -i s/^directed/undirected/ job.toml") == "import bfs pagerank");
  CHECK(redone_after("sed -i 's/source = 1/source = [2, 3]/' job.toml") == "bfs");
  CHECK(redone_after("echo 2 >seeds.txt") == "pagerank");
  CHECK(redone_after("rm out/hops.tsv") == "bfs");
  CHECK(redone_after("sed -i s/rank/RANK/ out/ranks.tsv") == "pagerank");
  CHECK(redone_after("rm -r job.graph") == "import");
  CHECK(redone_after("echo 7 8 | graphmill import - -o job.graph --force") == "import");
  CHECK(redone_after("truncate -s -2 job.graph.job.state") == "import bfs pagerank");
  CHECK(redone_after("truncate -s -1 job.graph/*") == "import");
}

TEST_CASE_METHOD(WithJob, "--restart does not redo what is up to date") {
  CHECK(output_of(
            box, "graphmill run jobs/job.toml; graphmill run jobs/job.toml --restart -v 2>&1 | grep -c 'up to date'") ==
        "3\n");
}

TEST_CASE_METHOD(WithJob, "a change to any part file of a folder is noticed") {
  CHECK(redone_after("mkdir parts; mv edges.txt parts/part-0; sed -i s/edges.txt/parts/ job.toml") ==
        "import bfs pagerank");
  CHECK(redone_after("true").empty());
  CHECK(redone_after("echo 3 4 >parts/part-1") == "import bfs pagerank");
}

TEST_CASE_METHOD(WithJob, "a change to the vertex file beside an edge file is noticed") {
  CHECK(redone_after("mv edges.txt g.e; seq 3 >g.v; sed -i s/edges.txt/g.e/ job.toml") == "import bfs pagerank");
  CHECK(redone_after("seq 4 >g.v") == "import bfs pagerank");
  expect_failure(box, "graphmill wcc jobs/g.e -o jobs/g.v", 2, "would replace the input");
}

TEST_CASE_METHOD(WithJob, "a mistake in a job is found before any work, with its line") {
  const auto refused = [&](const std::string& edit, const std::string& words) {
    expect_failure(box, "sed '" + edit + "' jobs/job.toml >jobs/bad.toml; graphmill run jobs/bad.toml", 2, words);
  };
  refused("s/metrics =/metric =/", "bad.toml:2: unknown key 'metric'; did you mean 'metrics'?");
  refused("s/directed/force/", "bad.toml:4: unknown key 'force'");
  refused("$a dampign = 0.5", "bad.toml:13: unknown key 'dampign'; did you mean 'damping'?");
  refused("$a damping = 2", "bad.toml:13: damping: expected a number from 0 to 1");
  refused("$a top = [1, 2]", "bad.toml:13: top: expected one value");
  refused("s/pagerank/pagernk/", "bad.toml:10: unknown analysis 'pagernk'; did you mean 'pagerank'?");
  refused("/source/d", "bad.toml:5: bfs needs 'source'");
  refused("/ranks.tsv/d", "bad.toml:9: 'output' is missing");
  refused("/^input/d", "'input' is missing");
  refused("s/edges.txt/-/", "bad.toml:1: input: expected a path");
  refused("s/ranks.tsv/{day}.tsv/", "bad.toml:12: output: only {date}");
  refused("/^source/a target = 3\\ntop = 1", "bad.toml:9: top: does not go with 'target'");
  refused("s/bfs/reach/; /^source/a from = 2\\nuntil = 1", "bad.toml:9: until: is earlier than 'from'");
  refused("/^directed/a encoding = \"klingon\"", "bad.toml:5: encoding: ");
  refused("/^directed/a delimiter = \"7\"", "bad.toml:5: delimiter: ");
  refused("s/ranks.tsv/hops.tsv/", "another output");
  refused("s,out/ranks.tsv,edges.txt,", "would replace the input");
  CHECK(output_of(box, "ls -A jobs | xargs") == "bad.toml edges.txt job.toml seeds.txt\n");
}

TEST_CASE_METHOD(WithJob, "a job takes each name of an encoding that import takes") {
  const std::string name = GENERATE("auto", "UTF8", "utf-8", "utf-8-sig", "Latin-1", "cp1252");
  CHECK(redone_after("sed -i '/^directed/a encoding = \"" + name + "\"' job.toml") == "import bfs pagerank");
}

TEST_CASE_METHOD(WithJob, "a file that cannot be read or written stops a job before its import") {
  expect_failure(box, "rm jobs/seeds.txt; graphmill run jobs/job.toml", 3,
                 "job.toml:11: seeds: jobs/seeds.txt does not exist");
  CHECK(metric("exit_status") == "3");
  expect_failure(box, "echo 1 >jobs/seeds.txt; sed -i s/ranks.tsv/ranks.xz/ jobs/job.toml; graphmill run jobs/job.toml",
                 2, "job.toml:9: pagerank: jobs/out/ranks.xz: cannot write");
  CHECK_FALSE(std::filesystem::exists(box.path("jobs/job.graph")));
}

TEST_CASE_METHOD(WithJob, "a mistake that depends on the data names its step") {
  const auto refused = [&](const std::string& edit, int status, const std::string& words) {
    expect_failure(box, "sed '" + edit + "' jobs/job.toml >jobs/bad.toml; graphmill run jobs/bad.toml", status, words);
  };
  refused("s/source = 1/source = 99/", 2, "bad.toml:5: bfs: --source: the graph has no node");
  refused("s/bfs/reach/", 3, "bad.toml:5: reach: ");
  refused("/^directed/a time-column = 9", 2, "bad.toml:3: import: --time-column 9");
}

TEST_CASE_METHOD(WithJob, "a job that meets damage imports again and goes on") {
  output_of(box, "graphmill run jobs/job.toml; mv jobs/out/ranks.tsv right");
  const Outcome outcome = shell(box, std::string(kDamageGraph) + "graphmill run jobs/job.toml");
  CHECK(outcome.status == 0);
  CHECK(outcome.err.starts_with("graphmill: warning: importing the graph again"));
  output_of(box, "cmp right jobs/out/ranks.tsv; graphmill verify jobs/job.graph");
  CHECK(output_of(box, "sed -n 's/^graphmill_step_skipped.*step=//p' jobs/metrics.prom | xargs") ==
        "0,command=import} 0 1,command=bfs} 1 2,command=pagerank} 0\n");
  CHECK(redone_after("true").empty());
}

TEST_CASE_METHOD(WithJob, "a step that meets damage does not send its rows down a pipe twice") {
  output_of(box, "sed -i s,out/ranks.tsv,/dev/stdout, jobs/job.toml; graphmill run jobs/job.toml | cat >right");
  expect_failure(box, std::string(kDamageGraph) + "graphmill run jobs/job.toml | cat", 4, "is damaged");
  output_of(box, "graphmill run jobs/job.toml | cmp - right");
}

TEST_CASE_METHOD(WithJob, "a dated graph shares one record and one lock among the days") {
  // These zones are a day apart at every moment.
  const std::string today = "env TZ=WWW+12 graphmill run jobs/job.toml";
  const std::string tomorrow = "env TZ=EEE-12 graphmill run jobs/job.toml";
  output_of(box, "sed -i '1i graph = \"graphs/{date}/web/\"' jobs/job.toml;" + today);
  const std::string success = metric("last_success_timestamp_seconds");
  expect_failure(box, "mv jobs/edges.txt away;" + tomorrow, 3, "edges.txt");
  CHECK(metric("last_success_timestamp_seconds") == success);
  output_of(box, "mv away jobs/edges.txt;" + tomorrow);
  CHECK(output_of(box, "ls jobs/graphs | sed -E 's/^[0-9-]+$/day/' | xargs") == "day day DATE-web.job.state\n");

  output_of(box, "rm jobs/out/*; mkfifo jobs/out/ranks.tsv");
  const Shell waiting(box, "exec " + today);
  output_of(box, "timeout 60 sh -c 'until test -e jobs/out/hops.tsv; do sleep 0.01; done'");
  expect_failure(box, "timeout 60 " + tomorrow, 6, "DATE-web.job.lock");
}

TEST_CASE_METHOD(WithJob, "the metrics tell of a failure, and keep the last success") {
  expect_failure(box, "mv jobs/edges.txt away; graphmill run jobs/job.toml", 3, "edges.txt");
  CHECK(metric("exit_status") == "3");
  CHECK(metric("last_success_timestamp_seconds") == "0");

  output_of(box, "mv away jobs/edges.txt; graphmill run jobs/job.toml");
  const std::string success = metric("last_success_timestamp_seconds");
  CHECK(metric("exit_status") == "0");
  CHECK(success == metric("last_run_timestamp_seconds"));
  CHECK(std::stoull(metric("rounds")) > 2);
  CHECK(std::stoull(metric("peak_memory_bytes")) > 1 << 20);

  expect_failure(box, "echo 'max-iterations = 1' >>jobs/job.toml; graphmill run jobs/job.toml", 7,
                 "ranks.tsv did not converge");
  expect_failure(box, "graphmill run jobs/job.toml", 7, "converge");
  CHECK(metric("exit_status") == "7");
  CHECK(metric("last_success_timestamp_seconds") == success);
}

TEST_CASE_METHOD(WithJob, "a second copy of a job exits 6, and a killed one keeps nobody out") {
  // The first copy waits to write its last result to a pipe that nobody reads.
  output_of(box, "mkdir jobs/out; mkfifo jobs/out/ranks.tsv");
  Shell first(box, "exec graphmill run jobs/job.toml");
  output_of(box, "timeout 60 sh -c 'until test -e jobs/out/hops.tsv; do sleep 0.01; done'");
  expect_failure(box, "graphmill run jobs/job.toml", 6, "job");
  CHECK_FALSE(std::filesystem::exists(box.path("jobs/metrics.prom")));
  first.send(SIGKILL);
  first.wait();
  CHECK(redone_after("rm out/ranks.tsv").ends_with("pagerank"));
  CHECK(output_of(box, "ls -A jobs | xargs") ==
        "edges.txt job.graph job.graph.job.state job.toml metrics.prom out seeds.txt\n");
}

TEST_CASE("the example job runs") {
  const Sandbox box;
  output_of(box, "cp " GRAPHMILL_SOURCE_DIR "/config/nightly.toml .; graphmill generate rmat 8 -o edges.txt.gz");
  output_of(box, "graphmill run nightly.toml; test -s graphmill.prom");
  CHECK(output_of(box, "ls results | sed -E 's/[0-9]{4}-[0-9]{2}-[0-9]{2}/DATE/' | xargs") ==
        "components.tsv.zst near-0.tsv report.html top-ranks-DATE.csv\n");
  output_of(box,
            "graphmill pagerank edges.txt.gz --drop-self-loops --top 1000 --output-format csv | cmp - results/top-*");
}

TEST_CASE("a star in a job's input stands for the files that match, and never for the job's own") {
  const Sandbox box;
  box.write("a[1]/day1.txt", "1 2\n");
  box.write("a[1]/notes.txt", "8 9\n");
  const auto write_job = [&](const std::string& input, const std::string& output) {
    box.write("a[1]/job.toml",
              "input = '" + input + "'\nmetrics = 'm.prom'\n[[analysis]]\nname = 'wcc'\noutput = '" + output + "'\n");
  };
  const std::string run = "cd 'a[1]'; graphmill run \"$PWD/job.toml\"";
  write_job("day*.txt", "out.tsv");
  CHECK(output_of(box, run + "; cut -f1 out.tsv | xargs") == "node 1 2\n");
  box.write("a[1]/day2.txt", "2 3\n");
  CHECK(output_of(box, run + " -v 2>&1 | grep -c '^adding .*day2.txt'; cut -f1 out.tsv | xargs") == "1\nnode 1 2 3\n");

  write_job("night*.txt", "out.tsv");
  expect_failure(box, run, 3, "job.toml:1: input: nothing matches");
  CHECK(output_of(box, "grep -c '^graphmill_exit_status.* 3$' a*/m.prom") == "1\n");
  write_job("*.txt", "./groups-{date}.txt");
  expect_failure(box, run, 2, "which the job writes");

  box.write("a[1]/day*.txt", "5 6\n");
  write_job("day*.txt", "out.tsv");
  CHECK(output_of(box, run + "; cut -f1 out.tsv | xargs") == "node 5 6\n");
}

TEST_CASE("a job runs for another date") {
  const Sandbox box;
  box.write("2024-02-29-a.txt", "1 2\n");
  box.write("job.toml", "input = '{date}-*.txt'\n[[analysis]]\nname = 'wcc'\noutput = 'out/{date}.tsv'\n");
  CHECK(output_of(box, "graphmill run job.toml --date 2024-02-29; ls out") == "2024-02-29.tsv\n");
  for (const std::string date : {"2023-02-29", "2024-2-9", "20240229", "today"}) {
    expect_failure(box, "graphmill run job.toml --date " + date, 2, "--date: expected a date");
  }
}

TEST_CASE_METHOD(WithJob, "a dry run says what a run would do and why, and writes nothing") {
  const auto planned_after = [&](const std::string& change) {
    return output_of(box, "cd jobs; " + change +
                              "; before=$(ls -lR --full-time); graphmill run job.toml --dry-run;"
                              R"sh([[ $before == "$(ls -lR --full-time)" ]]; graphmill run job.toml)sh");
  };
  CHECK(planned_after(":") ==
        "job.graph: importing all of the input, since there is no record of what the graph was made of\n"
        "out/hops.tsv: running bfs, since the result is not there\n"
        "out/ranks.tsv: running pagerank, since the result is not there\n");
  CHECK(planned_after(":") == "job.graph: up to date\nout/hops.tsv: up to date\nout/ranks.tsv: up to date\n");
  CHECK(planned_after("echo 2 >seeds.txt; echo >>out/hops.tsv") ==
        "job.graph: up to date\n"
        "out/hops.tsv: running bfs, since the graph has changed, or the result was altered\n"
        "out/ranks.tsv: running pagerank, since there is no record of it with these options and the files that they "
        "name\n");
  CHECK(planned_after("echo 3 4 >>edges.txt") ==
        "job.graph: importing all of the input, since 1 of the old files changed or went away\n"
        "out/hops.tsv: running bfs, since the import may change the graph\n"
        "out/ranks.tsv: running pagerank, since the import may change the graph\n");
  expect_failure(box, "rm jobs/edges.txt; graphmill run jobs/job.toml --dry-run", 3, "edges.txt");
}

TEST_CASE("a step reads an earlier step's result, and its own of yesterday") {
  const Sandbox box;
  box.write("g.txt", "1 2\n2 3\n");
  box.write("j.toml", R"(input = "g.txt"
[[analysis]]
name = "bfs"
sources = "from.txt"
output = "hops.tsv"
[[analysis]]
name = "degree"
with = ["hops.tsv:node,distance", "{yesterday}.tsv:node,distance"]
output = "{date}.tsv"
)");
  box.write("from.txt", "1\n");
  CHECK_THAT(output_of(box, "graphmill run j.toml -n --date 2024-02-29 2>&1"),
             Catch::Contains("a result that it reads"));
  CHECK_THAT(output_of(box, "graphmill run j.toml --date 2024-02-29 2>&1"), Catch::Contains("2024-02-28.tsv"));
  box.write("from.txt", "2\n");
  CHECK(output_of(box, "graphmill run j.toml --date 2024-03-01; cut -f 4,5 2024-03-01.tsv") ==
        "distance\t2024-02-29_distance\ninf\t0\n0\t1\n1\t2\n");
  CHECK(output_of(box, "graphmill run j.toml -n --date 2024-03-01 | grep -c 'up to date'") == "3\n");
  expect_failure(box, "graphmill degree g.txt --with hops.tsv --with from.txt -o hops.tsv", 2,
                 "would replace the input");
}

}  // namespace graphmill::test
