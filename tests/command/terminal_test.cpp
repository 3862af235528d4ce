// What a person at a terminal sees.
#include <algorithm>

#include "command/shell.hpp"
#include "progress_line.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

bool shows(const std::string& screen, std::string_view words) { return screen.find(words) != std::string::npos; }

}  // namespace

TEST_CASE("the bar has the phase, the rate and the time left, and fits any width") {
  const Progress reading{.phase = "read", .unit = "bytes", .done = 100 << 20, .total = 400 << 20};
  CHECK(command::progress_line(reading, 25, 72) == "read  [#####---------------]   25%  4.0 MiB/s  1 min 15 s left");
  CHECK(command::progress_line(reading, 25, 40) == "read   25%  4.0 MiB/s  1 min 15 s left");
  CHECK(command::progress_line(reading, 25, 30) == "read   25%  1 min 15 s left");
  for (std::size_t width = 0; width < 200; ++width) CHECK(command::progress_line(reading, 25, width).size() <= width);

  CHECK(command::progress_line({"rounds", "edges", 3'000'000, 0, 7}, 2, 79) == "round 7  3.0 M edges  1.5 M edges/s");
  CHECK(command::progress_line({"rounds", "rounds", 26, 0, 27}, 2, 79) == "round 27  13 rounds/s");
  CHECK(command::progress_line({"sort", "", 0, 0, 0}, 0, 79) == "sort");
}

TEST_CASE("a terminal is told what was guessed and what the run cost, unless it asks for quiet") {
  const Sandbox box;
  box.write("roads.csv", "from;to;length\nOslo;Bergen;463,5\nOslo;Bergen;500\n");
  const std::string screen = on_terminal(box, "graphmill import roads.csv -o g");
  CAPTURE(screen);
  CHECK(shows(screen, "delimiter"));
  CHECK(shows(screen, "2 named nodes, 1 edge, directed, weighted, 1 duplicate merged"));
  CHECK(shows(screen, "peak memory"));
  CHECK_FALSE(shows(on_terminal(box, "graphmill import roads.csv -o g --force --quiet"), "graph"));
}

TEST_CASE("a terminal gets the head of a long result, unless -o or --top says how much") {
  const Sandbox box;
  output_of(box, "graphmill generate grid 60 | graphmill import - -o g");
  const auto lines = [&](const std::string& options) {
    return std::ranges::count(on_terminal(box, "graphmill bfs g --source 0 --quiet 2>/dev/null " + options), '\n');
  };
  CHECK(lines("") == 1 + 100);
  CHECK(lines("--top 150") == 1 + 150);
  CHECK(lines("-o -") == 1 + 3600);
  CHECK(shows(on_terminal(box, "graphmill bfs g --source 0"),
              "the first 100 of 3600 rows; for all of them, use -o FILE or a pipe; for the largest, --top K"));
  CHECK(shows(on_terminal(box, "graphmill export g"), "14160 lines for the terminal"));
  CHECK(shows(on_terminal(box, "graphmill generate grid 2 --binary"), "not for a terminal"));
}

TEST_CASE("rows on a terminal are aligned, unless a format is asked for") {
  const Sandbox box;
  box.write("e.csv", "from,to,weight\n東京,Bodø,0.5\nBodø,\"a\tb\",1000\n");
  CHECK(on_terminal(box, "graphmill degree e.csv -q") ==
        "node  in  out\r\n"
        "Bodø   1    1\r\n"
        "a\\tb   1    0\r\n"
        "東京   0    1\r\n");
  CHECK(on_terminal(box, "graphmill sssp e.csv --source 東京 --top 2 -q") ==
        "node  distance\r\na\\tb  1000.5\r\nBodø  0.5\r\n");
  CHECK(shows(on_terminal(box, "graphmill degree e.csv -q -o -"), "node\tin\tout"));
  CHECK(shows(on_terminal(box, "graphmill degree e.csv -q --output-format csv"), "node,in,out"));

  // More rows than are measured.
  output_of(box, "graphmill generate grid 60 -o grid.txt");
  box.write("screen", on_terminal(box, "graphmill degree grid.txt --top 3600 -q"));
  output_of(box, "diff -w screen <(graphmill degree grid.txt --top 3600)");
}

TEST_CASE("colour needs a terminal and no NO_COLOR, and users' text never controls one") {
  const Sandbox box;
  CHECK(shows(on_terminal(box, "graphmill nonsense"), "\x1b["));
  CHECK_FALSE(shows(on_terminal(box, "NO_COLOR=1 graphmill nonsense"), "\x1b"));
  CHECK_FALSE(shows(on_terminal(box, "TERM=dumb graphmill nonsense"), "\x1b"));
  expect_failure(box, R"(graphmill $'a\e[2J\xc2\x9b')", 2, R"('a\x1b[2J\xc2\x9b')");
}

}  // namespace graphmill::test
