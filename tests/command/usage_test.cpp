// The command line: help, mistakes, and where settings come from.
#include <algorithm>

#include "command/shell.hpp"
#include "commands.hpp"
#include "graphmill/error.hpp"
#include "support/catch.hpp"
#include "values.hpp"

namespace graphmill::test {

TEST_CASE("every page of help fits a screen and ends with an example") {
  const Sandbox box;
  command::Words requests{"--help", "help options"};
  for (const command::Command& each : command::commands()) requests.push_back(std::string(each.name) + " --help");
  for (const std::string& request : requests) {
    const std::string page = output_of(box, "graphmill " + request);
    CAPTURE(page);
    const command::Words lines = command::split(page, '\n');
    // Import also lists the options for reading, which every other page refers to.
    CHECK(std::ranges::count(page, '\n') <= (request == "import --help" ? 48 : 24));
    CHECK(std::ranges::all_of(lines, [](const std::string& line) { return line.size() <= 80; }));
    CHECK(lines.back().starts_with("Example: graphmill "));
  }
}

TEST_CASE("no words at all give the help, which lists each analysis under a question") {
  const Sandbox box;
  const Outcome bare = shell(box, "graphmill");
  CHECK(bare.status == 2);
  CHECK(bare.out == output_of(box, "graphmill --help"));
  CHECK(output_of(box, "graphmill --help | grep -w scc").starts_with("  What hangs together? "));
  for (const command::Command& each : command::commands()) {
    if (each.analyse == nullptr) continue;
    CHECK(output_of(box, "graphmill --help | grep '?' | grep -cw " + std::string(each.name)) == "1\n");
    CHECK(output_of(box, "graphmill help analyses | grep -c '^  " + std::string(each.name) + " '") == "1\n");
  }
}

TEST_CASE("an unknown node is answered with the nearest id or label") {
  const Sandbox box;
  box.write("roads.txt", "Oslo Bergen\nOslo Trondheim\nTrondheim Bodø\nBergen Berger\n");
  box.write("numbers.txt", "10 20\n20 1000\n");
  box.write("labels.csv", "id,label\n10,Ada Lovelace\n20,Alan Turing\n");
  box.write("seeds.txt", "Oslo\nBregen\n");
  const auto hinted = [&](const std::string& words, const std::string& end) {
    expect_failure(box, "graphmill " + words, 2, end + '\n');
  };
  hinted("bfs roads.txt --source oslo", "--source: the graph has no node 'oslo'; did you mean 'Oslo'?");
  hinted("bfs roads.txt --source Bodo", "did you mean 'Bodø'?");
  hinted("bfs roads.txt --source Trond", "did you mean 'Trondheim'?");
  hinted("bfs roads.txt --source Paris", "no node 'Paris'");
  hinted("pagerank roads.txt --seeds seeds.txt", "2: the graph has no node 'Bregen'; did you mean 'Bergen'?");
  hinted("bfs roads.txt --bipartite --source left:Olso", "did you mean 'left:Oslo'?");
  hinted("bfs roads.txt --bipartite --source Oslo", "write left:ID or right:ID");
  hinted("bfs numbers.txt --source 0", "the nearest is 10");
  hinted("bfs numbers.txt --source 21", "the nearest is 20");
  hinted("bfs numbers.txt --source 900", "the nearest is 1000");
  hinted("bfs numbers.txt --source 18446744073709551615", "the nearest is 1000");
  hinted(R"(bfs numbers.txt --source $'x\e')", R"(no node 'x\x1b'; its ids are integers)");
  hinted("bfs numbers.txt --labels labels.csv --source 'alan turnig'", "did you mean 'Alan Turing'?");
}

TEST_CASE("an analysis takes several input files, but nothing beside a stored graph") {
  const Sandbox box;
  box.write("day1.tsv", "1\t2\n");
  box.write("day2.tsv", "2\t3\n");
  CHECK(output_of(box, "graphmill bfs day*.tsv --source 1") == "node\tdistance\n1\t0\n2\t1\n3\t2\n");
  output_of(box, "graphmill import day1.tsv -o g");
  expect_failure(box, "graphmill wcc g day2.tsv", 2, "unexpected 'day2.tsv'");
  expect_failure(box, "graphmill wcc day*.tsv -o day2.tsv", 2, "would replace the input");
}

TEST_CASE("the version names the release, the format and the vector instructions") {
  const command::Words lines = command::split(output_of(Sandbox(), "graphmill --version"), '\n');
  REQUIRE(lines.size() == 3);
  CHECK(lines[0].starts_with("graphmill 0."));
  CHECK(lines[1] == "stored format: version 2");
  CHECK(lines[2].starts_with("vector instructions: "));
}

TEST_CASE("a mistake in the words gives status 2 and says what would be right") {
  const Sandbox box;
  const auto refused = [&](const std::string& words, const std::string& hint) {
    expect_failure(box, "graphmill " + words, 2, hint);
  };
  refused("--memory 1G", "a command is missing");
  refused("louvain g", "did you mean 'leiden'?");
  refused("components g", "did you mean 'wcc' or 'scc'?");
  refused("Shortest_Path g", "did you mean 'bfs' or 'sssp'?");
  refused("frobnicate g", "see 'graphmill --help'");
  refused("degree g --direction in", "'--direction' is for bfs, sssp");
  refused("degree g --directon in", "'--direction' is for bfs, sssp");
  refused("degree g --direct-oi", "did you mean '--direct-io'?");
  refused("pagerank g --weights", "did you mean '--weighted'?");
  refused("diameter g --top 3", " more");
  refused("wcc g --frobnicate", "see 'graphmill wcc --help'");
  refused("pagernak g", "did you mean 'pagerank'?");
  refused("--verison", "did you mean '--version'?");
  refused("pagerank g --dampnig=0.5", "did you mean '--damping'?");
  refused("pagerank g --mem 64M", "did you mean '--memory'?");
  refused("wcc g --source 1", "wcc has no option '--source'");
  refused("wcc", "GRAPH is missing");
  refused("verify g h", "unexpected 'h'");
  refused("bfs g", "bfs needs --source ID");
  refused("bfs g --source", "--source needs a value");
  refused("bfs --source= g", "--source: the value is empty");
  refused("wcc g -o ''", "--output: the value is empty");
  refused("bfs g --source 1 --direction up", "one of out, in, both");
  refused("pagerank g --top -1", "--top: expected a whole number");
  refused("pagerank g --damping nan", "from 0 to 1");
  refused("pagerank g --memory 31M", "at least 32M");
  refused("pagerank g --memory 101%", "up to 100%");
  refused("bfs g --memory 32M $(seq -f --source=%g 70000)", "70001 options are too many");
  refused("wcc g --memory 32M $(yes -- -q | head -n 70000)", "70001 options are too many");
  refused("import edges.txt", "-o GRAPH");
}

TEST_CASE("sizes are in powers of 1024, and numbers are read whole or refused") {
  CHECK(command::to_memory("64M") == 64U << 20);
  CHECK(command::to_memory("1.5g") == 3U << 29);
  CHECK(command::to_memory("2GiB") == 2U << 30);
  CHECK(command::to_memory("32768KB") == 32U << 20);
  CHECK(command::to_memory("33554432") == 32U << 20);
  for (const char* size : {"", "M", "64", "-64M", "64 M", "64Mi", "64X", "1e9", "1.2.3G", "99999999999T", "infG"}) {
    CAPTURE(size);
    CHECK_THROWS_AS(command::to_memory(size), UsageError);
  }
  CHECK(command::to_count("18446744073709551615") == ~std::uint64_t{0});
  for (const char* count : {"", "-1", "+1", "1.5", "1x", " 1", "0x10", "18446744073709551616"}) {
    CAPTURE(count);
    CHECK_THROWS_AS(command::to_count(count), UsageError);
  }
  for (const char* number : {"inf", "-0.1", "1e999", "0,5"}) CHECK_THROWS_AS(command::to_number(number), UsageError);
}

TEST_CASE("a flag beats a variable, which beats the configuration file") {
  const Sandbox box;
  box.write("etc/settings.toml", "memory = '40M'\ncheckpoint_every = 5\nscratch = ['../scratch']\n");
  const auto cap = [&](const std::string& start) {
    return output_of(box, start + " generate grid 2 -o /dev/null --stats - | awk '/memory_bytes/ { print $2 / 2^20 }'");
  };
  CHECK(cap("graphmill --config etc/settings.toml") == "40\n");
  CHECK(cap("GRAPHMILL_CONFIG=etc/settings.toml graphmill") == "40\n");
  CHECK(cap("GRAPHMILL_MEMORY=50M graphmill --config etc/settings.toml") == "50\n");
  CHECK(cap("GRAPHMILL_MEMORY=50M graphmill --config etc/settings.toml --memory 60M") == "60\n");
  CHECK(cap("GRAPHMILL_SCRATCH=/no/such:/nor/this graphmill --scratch scratch --memory 1G --memory 70M") == "70\n");
}

TEST_CASE("a bad setting is blamed on where it came from") {
  const Sandbox box;
  box.write("value.toml", "\nthreads = -2\n");
  box.write("key.toml", "memory = '1G'\nthread = 2\n");
  box.write("syntax.toml", "\n\nmemory = 1G\n");
  expect_failure(box, "GRAPHMILL_THREADS=many graphmill clean", 2, "GRAPHMILL_THREADS: expected");
  expect_failure(box, "graphmill clean --config value.toml", 2, "value.toml:2: threads: expected");
  expect_failure(box, "graphmill clean --config key.toml", 2,
                 "key.toml:2: unknown key 'thread'; did you mean 'threads'?");
  expect_failure(box, "graphmill clean --config syntax.toml", 2, "syntax.toml:3: not valid TOML");
  expect_failure(box, "graphmill clean --config absent.toml", 3, "absent.toml");
  output_of(box, "graphmill clean --config " GRAPHMILL_SOURCE_DIR "/config/settings.toml --scratch scratch");
}

}  // namespace graphmill::test
