// The real command under real signals and real limits. tests/faults covers what can go through the library.
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <iostream>
#include <random>
#include <thread>

#include "command/shell.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

// A graph large enough for a run to be caught in the middle.
class UnderFire {
 protected:
  UnderFire() { quietly("graphmill generate rmat 13 --weights -o edges.txt; graphmill import edges.txt -o graph"); }

  void quietly(const std::string& script) const { CHECK(output_of(box, script).empty()); }
  [[nodiscard]] std::string litter() const { return output_of(box, "find . -name '*graphmill-*'"); }

  // Runs `command` to its end, and then again and again with a signal at a seeded moment of that time.
  // Before each it runs `reset`, and after each `inspect`.
  void strike(const std::string& command, int times, const std::string& reset, const std::string& inspect) const {
    quietly(reset);
    const auto began = std::chrono::steady_clock::now();
    quietly(command);
    const auto duration = std::chrono::steady_clock::now() - began;
    std::mt19937_64 random(1);
    int caught = 0;
    for (int turn = 0; turn < times; ++turn) {
      const int signal = std::array{SIGKILL, SIGKILL, SIGINT, SIGTERM}.at(turn % 4);
      quietly(reset);
      Shell run(box, "exec " + command);
      std::this_thread::sleep_for(duration * (random() % 100) / 100);
      run.send(signal);
      const Outcome outcome = run.wait();
      CAPTURE(command, turn, signal, outcome.err);
      REQUIRE((outcome.status == 0 || outcome.signal == signal));
      REQUIRE(outcome.err.empty());
      caught += outcome.status == 0 ? 0 : 1;
      quietly(inspect);
      REQUIRE(litter().empty());
    }
    std::cout << "signals stopped " << caught << " of " << times << " runs of " << command << "\n";
  }

  Sandbox box;
};

TEST_CASE_METHOD(UnderFire, "an analysis that is killed at any moment gives the same bytes when run again") {
  const std::string analysis = GENERATE("pagerank --iterations 8", "sssp --source 0 --direction in --parents");
  const std::string command = "graphmill " + analysis + " graph --checkpoint-every 0 -o result";
  quietly("graphmill " + analysis + " graph -o right");
  strike(command, 12, "rm -rf result graph/*/",
         fmt::format("test ! -e result || cmp result right; {} --memory 32M --threads 1; cmp result right", command));
}

TEST_CASE_METHOD(UnderFire, "import --force that is killed at any moment leaves the old graph or the new") {
  quietly(
      "graphmill info graph --json > new; echo 1 2 | graphmill import - -o small; graphmill info small --json > old");
  strike("graphmill import edges.txt -o graph --force", 12, "rm -r graph; cp -r small graph",
         "graphmill verify graph > /dev/null; graphmill info graph --json > found;"
         "cmp -s found old || cmp found new; graphmill clean > /dev/null");
}

TEST_CASE_METHOD(UnderFire, "a run that waits on a FIFO is stopped by a signal, and the next one resumes") {
  const int signal = GENERATE(SIGKILL, SIGTERM);
  const std::string command = "graphmill pagerank graph --iterations 3 --checkpoint-every 0 -o ";
  quietly(command + "right; mkfifo unread");
  Shell run(box, "exec " + command + "unread");
  quietly("timeout 60 bash -c 'until test -e scratch/*/*.checkpoint; do sleep 0.01; done'");
  run.send(signal);
  CHECK(run.wait().signal == signal);
  quietly(command + R"(result --stats stats; cmp result right; grep -q '"resumed_from_round": [1-3]' stats)");
  CHECK(litter().empty());
}

TEST_CASE_METHOD(UnderFire, "a checkpoint of another build of the same version is not read") {
  // A copy of the command with the first byte of its build id changed stands for a rebuild.
  std::string program = read_file(GRAPHMILL_BINARY_DIR "/graphmill");
  const std::size_t note = program.find(std::string_view("\3\0\0\0GNU\0", 8));
  REQUIRE(note != std::string::npos);
  program[note + 8] ^= 1;
  std::filesystem::permissions(box.write("rebuilt", program), std::filesystem::perms::owner_all);

  const std::string arguments = " pagerank graph --iterations 3 --checkpoint-every 0 -o ";
  quietly("graphmill" + arguments + "right; mkfifo unread");
  Shell run(box, "exec graphmill" + arguments + "unread");
  quietly("timeout 60 bash -c 'until test -e scratch/*/*.checkpoint; do sleep 0.01; done'");
  run.send(SIGKILL);
  CHECK(run.wait().signal == SIGKILL);
  quietly("./rebuilt" + arguments +
          R"(result --stats stats; cmp result right; grep -q '"resumed_from_round": 0' stats)");
  CHECK(litter().empty());
}

TEST_CASE_METHOD(UnderFire, "few descriptors and little address space are enough") {
  const std::string settings = GENERATE("", "--memory 4G --threads 32 --direct-io");
  // A sanitizer reserves terabytes of address space.
  const bool sanitized = shell(box, "ulimit -v 1048576; graphmill --version").status != 0;
  quietly("graphmill triangles graph -o triangles; graphmill pagerank graph --iterations 3 -o ranks");
  quietly(
      fmt::format("ulimit -n 64; {1} graphmill import edges.txt -o limited {0};"
                  "graphmill triangles limited {0} | cmp - triangles;"
                  "graphmill pagerank edges.txt --iterations 3 --checkpoint-every 0 {0} | cmp - ranks",
                  settings, sanitized ? "" : "ulimit -v 1048576;"));
  CHECK(litter().empty());
}

TEST_CASE_METHOD(UnderFire, "a limit on file size or a full device gives status 5, and leaves what was there") {
  box.write("result", "yesterday's");
  expect_failure(box, "ulimit -f 8; graphmill import edges.txt -o graph --force", 5, "ulimit -f");
  expect_failure(box, "ulimit -f 8; graphmill pagerank graph -o result", 5, "ulimit -f");
  expect_failure(box, "ulimit -f 8; graphmill pagerank graph --top 1 --checkpoint-every 0", 5, ".checkpoint");
  CHECK(std::filesystem::is_empty(box.scratch()));
  expect_failure(box, "graphmill pagerank graph > /dev/full", 5, "No space left");
  CHECK(read_file(box.path("result")) == "yesterday's");
  quietly("graphmill verify graph > /dev/null");
  CHECK(litter().empty());
}

TEST_CASE_METHOD(UnderFire, "a read-only graph serves analyses that need another view of it") {
  // Permissions bind root only once it has given up its capabilities.
  const std::string bound = geteuid() == 0 ? "setpriv --bounding-set=-all --inh-caps=-all " : "";
  quietly("mkdir shelf; cp -r graph shelf; chmod -R a-w shelf; graphmill triangles graph -o right");
  CHECK(shell(box, bound + "touch shelf/graph/new").status != 0);
  quietly(bound + "graphmill triangles shelf/graph | cmp - right; chmod -R u+w shelf; test ! -e shelf/graph/*/");
  CHECK(litter().empty());
}

}  // namespace
}  // namespace graphmill::test
