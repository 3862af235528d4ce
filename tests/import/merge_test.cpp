// Stored graphs as inputs: however the edges are split, and whatever is left out, the graph is that of one import.
#include <fmt/format.h>

#include <cmath>
#include <random>
#include <set>

#include "graphmill/analyses.hpp"
#include "import/sample.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

// The seed picks the kind of graph.
Sample sample_of_any_kind(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Sample sample = Sample::random(seed, static_cast<Ids>(seed % 5), 600);
  sample.options.duplicates = static_cast<Duplicates>(seed % 4);
  sample.weighted = random() % 3 != 0;
  sample.timed = random() % 3 == 0;
  sample.options.directed = random() % 2 == 0;
  sample.options.bipartite = random() % 4 == 0;
  sample.options.drop_self_loops = random() % 4 == 0;
  return sample;
}

// Large days are sorted with the stored arcs, and small ones are merged into them.
std::vector<Sample> split_into_days(const Sample& whole, std::size_t count, std::mt19937_64& random) {
  std::vector<Sample> days(count, whole);
  for (Sample& day : days) {
    day.edges.clear();
    day.listed.clear();
  }
  days[random() % count].listed = whole.listed;
  const std::uint64_t rarity = random() % 2 == 0 ? 1 : 20;
  for (std::size_t i = 0; i < whole.edges.size(); ++i) {
    days[i < count ? i : (random() % rarity == 0 ? random() % count : 0)].edges.push_back(whole.edges[i]);
  }
  return days;
}

Graph store_sample(const Sandbox& box, const Sample& sample, const std::string& name, const Settings& settings) {
  return import_graph({box.path(name + ".csv")}, box.path(name), sample.write(box, name), settings).graph;
}

// Says nothing of the graph's kind, which is the stored one's.
Graph add_day(const Sandbox& box, const Sample& day, const Settings& settings) {
  ImportOptions options = day.write(box, "day");
  options.ids = IdKind::automatic;
  options.directed.reset();
  options.duplicates.reset();
  options.bipartite = false;
  options.force = true;
  return import_graph({box.path("graph"), box.path("day.csv")}, box.path("graph"), options, settings).graph;
}

TEST_CASE("days that are added one by one give the graph of one import", "[large]") {
  const std::uint64_t seed = GENERATE(range(0, 40));
  CAPTURE(seed);
  const Sandbox box;
  std::mt19937_64 random(seed);
  const Sample whole = sample_of_any_kind(seed);
  const std::vector<Sample> days = split_into_days(whole, 3, random);
  Graph graph = store_sample(box, days[0], "graph", box.roomy());
  // A fingerprint depends on the size of blocks, which only tests can set.
  const Settings settings = random() % 3 == 0 ? box.roomy(2) : box.cramped(1 + random() % 3);
  for (const Sample& day : std::span(days).subspan(1)) graph = add_day(box, day, settings);
  whole.check(graph, box);
  CHECK_NOTHROW(verify(graph, box.roomy()));
  CHECK(graph.info().fingerprint == whole.import(box, settings).graph.info().fingerprint);
}

TEST_CASE("more stored graphs than are open at once merge") {
  const std::uint64_t seed = GENERATE(range(40, 46));
  CAPTURE(seed);
  const Sandbox box;
  std::mt19937_64 random(seed);
  const Sample whole = sample_of_any_kind(seed);
  Inputs graphs;
  for (const Sample& day : split_into_days(whole, 7, random)) {
    const std::string name = fmt::format("day-{}", graphs.size());
    store_sample(box, day, name, box.roomy());
    graphs.push_back(box.path(name));
  }
  const Graph merged = import_temporary(graphs, {}, box.cramped()).graph;
  whole.check(merged, box);
  CHECK(merged.info().fingerprint == whole.import(box, box.cramped(1)).graph.info().fingerprint);
}

TEST_CASE("sums that are rounded do not depend on the days") {
  const std::uint64_t seed = GENERATE(range(0, 8));
  CAPTURE(seed);
  const Sandbox box;
  std::mt19937_64 random(seed);
  Sample whole = Sample::random(seed, Ids::few, 900);
  whole.weighted = true;
  whole.timed = seed % 4 == 0;
  whole.options.directed = seed % 2 == 0;
  whole.options.duplicates = Duplicates::sum;
  for (Sample::Edge& edge : whole.edges) edge.weight = std::ldexp(edge.weight + 0.1, static_cast<int>(random() % 120));
  const std::vector<Sample> days = split_into_days(whole, 4, random);
  Graph graph = store_sample(box, days[0], "graph", box.cramped());
  for (const Sample& day : std::span(days).subspan(1)) graph = add_day(box, day, box.cramped(3));
  const GraphInfo once = whole.import(box, box.cramped(1)).graph.info();
  CHECK(graph.info().fingerprint == once.fingerprint);
  CHECK(graph.info().duplicates_merged == once.duplicates_merged);
}

// A plain model of leaving out edges and nodes. A node is its id as a result prints it.
class Leaving {
 public:
  Leaving(const Sample& whole, bool removes, bool keeps, std::mt19937_64& random) : whole_(whole) {
    for (const Sample::Edge& edge : whole.edges) {
      nodes_.insert({node(edge.source, false), node(edge.target, true)});
      if (removes && random() % 8 == 0) removed_.emplace(edge.source, edge.target);
      if (removes && random() % 30 == 0) removed_.emplace(edge.target, edge.source);
    }
    for (std::size_t i = 0; i < whole.listed.size(); ++i) nodes_.insert(node(whole.listed[i], i % 2 != 0));
    if (keeps) std::erase_if(nodes_, [&](const std::string&) { return random() % 5 == 0; });
  }

  [[nodiscard]] std::string removed_text() const {
    std::string text = "source,target\n987654321,987654322\n";
    for (const auto& [source, target] : removed_) text += fmt::format("{},{}\n", source, target);
    return text;
  }
  [[nodiscard]] std::string kept_text() const {
    std::string text = fmt::format("node\tcore\n{}\t1\n", node("987654321", false));
    for (const std::string& id : nodes_) text += id + "\t1\n";
    return text;
  }

  [[nodiscard]] Sample rest() const {
    Sample rest = whole_;
    const bool both_ways = whole_.options.directed == false && !whole_.options.bipartite;
    std::erase_if(rest.edges, [&](const Sample::Edge& edge) {
      return removed_.contains({edge.source, edge.target}) ||
             (both_ways && removed_.contains({edge.target, edge.source})) ||
             !nodes_.contains(node(edge.source, false)) || !nodes_.contains(node(edge.target, true));
    });
    rest.listed.assign(nodes_.begin(), nodes_.end());
    if (!whole_.options.bipartite) return rest;
    // A sample lists the two sides in turn, so the first of the other side goes with each.
    rest.listed.clear();
    for (const std::string& id : nodes_) {
      for (const std::string side : {"left:", "right:"}) {
        rest.listed.push_back((id.starts_with(side) ? id : *nodes_.lower_bound(side)).substr(side.size()));
      }
    }
    return rest;
  }

 private:
  [[nodiscard]] std::string node(const std::string& id, bool target) const {
    if (!whole_.options.bipartite) return id;
    return (target ? "right:" : "left:") + id;
  }

  const Sample& whole_;
  std::set<std::string> nodes_;
  std::set<std::pair<std::string, std::string>> removed_;
};

TEST_CASE("--remove and --keep-nodes leave what a plain model does") {
  const std::uint64_t seed = GENERATE(range(100, 130));
  CAPTURE(seed);
  const Sandbox box;
  std::mt19937_64 random(seed);
  const Sample whole = sample_of_any_kind(seed);
  const bool removes = seed % 3 != 0;
  const bool keeps = seed % 3 != 1;
  const Leaving leaving(whole, removes, keeps, random);

  // The edges come from a file, a stored graph, or both.
  std::vector<Sample> days = split_into_days(whole, 2, random);
  const std::uint64_t way = random() % 3;
  Inputs inputs;
  ImportOptions options;
  if (way != 0) {
    store_sample(box, way == 1 ? whole : days[0], "graph", box.roomy());
    inputs.push_back(box.path("graph"));
  }
  if (way != 1) {
    options = (way == 0 ? whole : days[1]).write(box, "day");
    inputs.push_back(box.path("day.csv"));
  }
  if (removes) options.remove = box.write("removed.csv", leaving.removed_text());
  if (keeps) options.keep_nodes = box.write("kept.tsv", leaving.kept_text());

  const Settings settings = random() % 4 == 0 ? box.roomy(2) : box.cramped(3);
  const Graph graph = import_temporary(inputs, options, settings).graph;
  const Sample rest = leaving.rest();
  rest.check_contents(graph, box);
  CHECK(graph.info().fingerprint == rest.import(box, settings).graph.info().fingerprint);
}

}  // namespace
}  // namespace graphmill::test
