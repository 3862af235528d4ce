// What a graph's schema does for the days that are added to it, and what is not dropped in silence.
#include <fmt/format.h>

#include "command/shell.hpp"
#include "support/read.hpp"

namespace graphmill::test {

TEST_CASE("a day keeps the graph's columns, direction and kind of ids") {
  const Sandbox box;
  box.write("1.csv", "a,b,c,t\nx,1,2,5\n");
  box.write("2.csv", "t,c,b\n6,3,4\n");
  output_of(box,
            "graphmill import 1.csv -o g --source-column c --target-column b --time-column t && graphmill import g "
            "2.csv -o g --force");
  CHECK(output_of(box, "graphmill export g | grep -v '^#'") == "2\t1\t5\n3\t4\t6\n");
  const auto add = [](const std::string& text) {
    return "printf '" + text + "' > day && graphmill import g day -o g --force";
  };
  expect_failure(box, add(R"(# Undirected graph\nc,b,t\n7,8,9\n)"), 3, "--directed");
  expect_failure(box, add("c,b,t\\n1.23457E+11,8,9\\n"), 3, "lost digits");
  check_mentions(shell(box, add("oops\\n") + " --skip-bad-lines && graphmill info g --json >&2").err,
                 {"skipped 1 bad line", "\"edges\": 2"});
}

TEST_CASE("a late negative id makes names, and Parquet gives them back as integers") {
  const Sandbox box;
  output_of(box, R"(seq 2000 | sed 's/.*/{"a":&,"b":0}/' > e.jsonl && echo '{"a":-7,"b":0}' >> e.jsonl)");
  CHECK(output_of(box, "graphmill bfs e.jsonl --source=-7 --reached-only") == "node\tdistance\n-7\t0\n0\t1\n");
  const std::string typed = GRAPHMILL_SOURCE_DIR "/tests/data/parquet/typed-signed.parquet";
  output_of(box,
            "graphmill import " + typed + " -o g && graphmill wcc g -o r.parquet && graphmill export g -o e.parquet");
  CHECK(output_of(box, "graphmill export e.parquet") == output_of(box, "graphmill export g"));
  for (const std::string_view file : {"r.parquet", "e.parquet"}) {
    const Read read = read_inputs({box.path(file)}, with(&ImportOptions::ids, IdKind::string), box.roomy());
    CHECK((read.edges.at(0).starts_with("-7>") && read.reading.schema.value().signed_ids));
  }
}

TEST_CASE("repeats that lost their weights are named by the analyses that add weights up") {
  const Sandbox box;
  box.write("pipes", "s a 10\ns a 1\na t 20\n");
  output_of(
      box,
      "graphmill import pipes -o g && echo t u 1 | graphmill import g - -o g --force && graphmill sssp g --source s");
  for (const std::string analysis : {"maxflow g --source s --target t", "pagerank g --weighted"}) {
    check_mentions(shell(box, "graphmill " + analysis).err, {"--duplicates sum"});
  }
  output_of(box, "graphmill pagerank pipes --weighted --duplicates min");
  output_of(box, "printf 'a b 2\\nb a 2\\n' | graphmill pagerank - --weighted --undirected");
}

TEST_CASE("a list of edges to remove may be a result, and is warned of if it matches nothing") {
  const Sandbox box;
  box.write("e.csv", "from,to\n#a,x\\y\n\"#b\",\"=x\ty\"\n");
  output_of(box, "sed -i 's/^#a/\"#a\"/' e.csv && graphmill import e.csv --bipartite -o g");
  for (const std::string result : {"r.tsv", "r.csv", "r.parquet"}) {
    const std::string script =
        fmt::format("graphmill msf g -o {0} && graphmill import g --remove {0} -o h --force", result);
    check_mentions(output_of(box, script + " && graphmill info h --json"), {"\"edges\": 0"});
  }
  check_mentions(shell(box, R"(echo '"#b" x\y' > gone && graphmill import g --remove gone -o h --force)").err,
                 {"gone", "none"});
}

TEST_CASE("an export keeps the labels, or says that it cannot") {
  const Sandbox box;
  box.write("e.csv", "from,to,weight,t\n\"a<b\",c & d,2.5,7\n\"a<b\",c & d,3,7\n");
  box.write("names.csv", "id,label\nleft:a<b,\"one\\\n\"\"1\"\" \"\nright:alone,two\n");
  output_of(
      box, "graphmill import e.csv --bipartite --undirected --duplicates keep --time-column t --labels names.csv -o g");
  const std::string fingerprint = " --json | grep fingerprint";
  for (const std::string file : {"out.txt", "out.graphml", "out.graphml.gz"}) {
    CHECK(output_of(box, fmt::format("graphmill export g -o {0} && graphmill info {0}{1}", file, fingerprint)) ==
          output_of(box, "graphmill info g" + fingerprint));
  }
  check_mentions(shell(box, "graphmill export g -o out.parquet").err, {"labels are left out"});
  check_mentions(shell(box, "graphmill export g | graphmill info -").err, {"labels are left out"});
}

TEST_CASE("a job watches the files that come with an input, and no output replaces one") {
  const Sandbox box;
  box.write("job.toml", "input = 'w-e.parquet'\ngraph = 'g'\n");
  output_of(box, "echo 1 2 | graphmill export - -o w-e.parquet && echo 1 3 | graphmill degree - -o w-v.parquet");
  expect_failure(box, "graphmill degree w-e.parquet -o w-v.parquet", 2, "would replace the input");
  const std::string run = "graphmill run job.toml && graphmill info g --json";
  check_mentions(output_of(box, run), {"\"nodes\": 3"});
  check_mentions(output_of(box, "echo 4 5 | graphmill degree - -o w-v.parquet && " + run), {"\"nodes\": 4"});
}

}  // namespace graphmill::test
