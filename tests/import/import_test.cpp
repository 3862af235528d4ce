// Whole imports against a plain build, by every method of numbering.
#include <algorithm>
#include <random>

#include "import/sample.hpp"
#include "io/tuning.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

// A fingerprint covers the sizes of blocks too, which only tests change.
Settings roomy_with_small_blocks(const Sandbox& sandbox) {
  static const Tuning tuning{.block_arcs = sandbox.cramped().tuning->block_arcs,
                             .block_nodes = sandbox.cramped().tuning->block_nodes};
  Settings settings = sandbox.roomy();
  settings.tuning = &tuning;
  return settings;
}

void check_everywhere(Sample sample) {
  const Sandbox sandbox;
  const Graph roomy = sample.import(sandbox, roomy_with_small_blocks(sandbox)).graph;
  sample.check(roomy, sandbox);

  std::ranges::shuffle(sample.edges, std::mt19937(1));
  const Graph cramped = sample.import(sandbox, sandbox.cramped(3)).graph;
  sample.check(cramped, sandbox);
  CHECK(cramped.info().fingerprint == roomy.info().fingerprint);
  CHECK(std::filesystem::is_empty(sandbox.scratch()));
}

Ids every_kind_of_id() { return GENERATE(Ids::few, Ids::offset, Ids::many, Ids::sparse, Ids::names); }

TEST_CASE("every shape of graph is stored as a plain build has it") {
  const Ids ids = every_kind_of_id();
  const int shape = GENERATE(range(0, 8));
  CAPTURE(ids, shape);
  Sample sample = Sample::random(shape, ids, 1500);
  sample.options.directed = (shape & 1) != 0;
  sample.options.drop_self_loops = (shape & 2) != 0;
  sample.options.bipartite = (shape & 4) != 0;
  check_everywhere(sample);
}

TEST_CASE("weights and times stay with their edges under each rule for repeats") {
  const Ids ids = GENERATE(Ids::few, Ids::many, Ids::sparse, Ids::names);
  const int rule = GENERATE(range(0, 4));
  const int columns = (rule + static_cast<int>(ids) + GENERATE(0, 1)) % 4;
  CAPTURE(ids, rule, columns);
  Sample sample = Sample::random(4 * rule + columns, ids, 700);
  sample.options.duplicates = static_cast<Duplicates>(rule);
  sample.weighted = (columns & 1) != 0;
  sample.timed = (columns & 2) != 0;
  sample.options.directed = (rule + columns) % 2 == 0;
  sample.options.drop_self_loops = (rule + columns) % 3 == 0;
  check_everywhere(sample);
}

TEST_CASE("a graph may have nodes and no edges") {
  Sample sample = Sample::random(1, every_kind_of_id(), 0);
  sample.options.drop_self_loops = true;
  check_everywhere(sample);
}

TEST_CASE("names may be as long as the limit, and differ only at the end") {
  Sample sample = Sample::random(2, Ids::names, 200);
  const std::string stem(64 * 1024 - 1, 'n');
  for (char last = 'a'; last < 'm'; ++last) sample.edges.push_back({stem + last, stem});
  check_everywhere(sample);
}

TEST_CASE("sums of weights that round do not depend on the order of the edges") {
  const Sandbox sandbox;
  Sample sample = Sample::random(3, Ids::few, 3000);
  for (Sample::Edge& edge : sample.edges) edge.weight /= 7;
  sample.weighted = true;
  sample.options.duplicates = Duplicates::sum;
  const std::string first = sample.import(sandbox, roomy_with_small_blocks(sandbox)).graph.info().fingerprint;
  std::ranges::reverse(sample.edges);
  CHECK(sample.import(sandbox, sandbox.cramped()).graph.info().fingerprint == first);
}

TEST_CASE("an input of many frames is shared out among the workers", "[large]") {
  const Sandbox sandbox;
  const Sample sample = Sample::random(4, GENERATE(Ids::few, Ids::sparse, Ids::names), 100000);
  sample.check(sample.import(sandbox, sandbox.roomy(4)).graph, sandbox);
}

}  // namespace
}  // namespace graphmill::test
