// Deriving a graph, against a plain model that changes a list of edges.
#include <fmt/format.h>

#include <atomic>
#include <map>
#include <numeric>
#include <random>
#include <set>

#include "graphmill/error.hpp"
#include "import/sample.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

// A graph as lists. A node is its side and its id.
class Listed {
 public:
  using Key = std::pair<bool, std::string>;

  explicit Listed(const Sample& sample) : graph_(sample) {
    for (const Sample::Edge& edge : sample.edges) nodes_.insert({source(edge), target(edge)});
    for (std::size_t i = 0; i < sample.listed.size(); ++i) nodes_.insert({bipartite() && i % 2 != 0, sample.listed[i]});
    merge_repeats();
  }

  [[nodiscard]] const std::set<Key>& nodes() const { return nodes_; }
  [[nodiscard]] bool bipartite() const { return graph_.options.bipartite; }
  [[nodiscard]] bool directed() const { return graph_.options.directed.value(); }
  [[nodiscard]] std::string printed(const Key& node) const {
    return (bipartite() ? (node.first ? "right:" : "left:") : "") + node.second;
  }
  ImportOptions& options() { return graph_.options; }

  void keep_edges(const std::function<bool(const Sample::Edge&)>& passes) {
    std::erase_if(graph_.edges, [&](Sample::Edge edge) {
      if (passes(edge)) return false;
      std::swap(edge.source, edge.target);
      return directed() || bipartite() || !passes(edge);
    });
  }

  void keep_largest_component() {
    std::map<Key, std::vector<Key>> neighbours;
    for (const Sample::Edge& edge : graph_.edges) {
      neighbours[source(edge)].push_back(target(edge));
      neighbours[target(edge)].push_back(source(edge));
    }
    std::vector<Key> starts(nodes_.begin(), nodes_.end());
    const bool named = graph_.options.ids == IdKind::string;
    std::ranges::stable_sort(starts, {},
                             [&](const Key& key) { return std::pair(key.first, named ? 0 : key.second.size()); });
    std::set<Key> seen;
    std::vector<Key> largest;
    for (const Key& start : starts) {
      std::vector<Key> found;
      if (seen.insert(start).second) found.push_back(start);
      for (std::size_t i = 0; i < found.size(); ++i) {
        for (const Key& next : neighbours[found[i]]) {
          if (seen.insert(next).second) found.push_back(next);
        }
      }
      if (found.size() > largest.size()) largest = found;
    }
    nodes_ = {largest.begin(), largest.end()};
    std::erase_if(graph_.edges, [&](const Sample::Edge& edge) { return !nodes_.contains(source(edge)); });
  }

  void map(const std::map<Key, std::string>& images) {
    const auto image = [&](const Key& node) { return images.contains(node) ? images.at(node) : node.second; };
    for (Sample::Edge& edge : graph_.edges) edge = {image(source(edge)), image(target(edge)), edge.weight, edge.time};
    bool named = false;
    for (const Key& node : std::exchange(nodes_, {})) {
      nodes_.insert({node.first, image(node)});
      named = named || (images.contains(node) ? image(node)[0] == 'n' : graph_.options.ids == IdKind::string);
    }
    graph_.options.ids = named ? IdKind::string : IdKind::integer;
  }

  void reverse() {
    if (!directed()) return;
    for (Sample::Edge& edge : graph_.edges) std::swap(edge.source, edge.target);
    for (const Key& node : std::exchange(nodes_, {})) nodes_.insert({bipartite() && !node.first, node.second});
  }

  // A sample lists the two sides in turn, so the first of the other side goes with each.
  [[nodiscard]] Sample sample() const {
    Sample sample = graph_;
    sample.listed.clear();
    for (const Key& node : nodes_) {
      if (bipartite() && node.first) sample.listed.push_back(nodes_.begin()->second);
      sample.listed.push_back(node.second);
      if (bipartite() && !node.first) sample.listed.push_back(nodes_.rbegin()->second);
    }
    return sample;
  }

 private:
  static Key source(const Sample::Edge& edge) { return {false, edge.source}; }
  [[nodiscard]] Key target(const Sample::Edge& edge) const { return {bipartite(), edge.target}; }

  // The options apply to edges as they are stored.
  void merge_repeats() {
    const Duplicates rule = graph_.options.duplicates.value();
    std::map<std::tuple<std::string, std::string, double>, std::size_t> positions;
    for (Sample::Edge edge : std::exchange(graph_.edges, {})) {
      if (!graph_.weighted) edge.weight = 1;
      if (!graph_.timed) edge.time = 0;
      if (!directed() && !bipartite() && edge.target < edge.source) std::swap(edge.source, edge.target);
      const auto [entry, is_new] =
          positions.emplace(std::tuple(edge.source, edge.target, edge.time), graph_.edges.size());
      if (is_new || rule == Duplicates::keep) {
        graph_.edges.push_back(edge);
        continue;
      }
      double& weight = graph_.edges[entry->second].weight;
      const std::array results{std::min(weight, edge.weight), std::max(weight, edge.weight), weight + edge.weight};
      weight = results.at(static_cast<std::size_t>(rule));
    }
    graph_.weighted = graph_.weighted || rule == Duplicates::sum;
  }

  Sample graph_;
  std::set<Key> nodes_;
};

Sample sparse_sample(std::uint64_t seed, std::mt19937_64& random) {
  Sample sample = Sample::random(seed, static_cast<Ids>(seed % 5), 500);
  sample.options.duplicates = static_cast<Duplicates>(random() % 4);
  sample.weighted = random() % 3 != 0;
  sample.timed = random() % 3 == 0;
  sample.options.directed = random() % 3 != 0;
  sample.options.bipartite = random() % 4 == 0;
  return sample;
}

std::string exported(const Graph& graph, const Sandbox& box) {
  export_graph(graph, box.path("export.txt"), box.roomy());
  return read_file(box.path("export.txt"));
}

void choose_conditions(const Sample& sample, std::mt19937_64& random, ImportOptions& options, Listed& model) {
  const bool by_time = sample.timed && random() % 2 == 0;
  const bool by_weight = sample.weighted && random() % 3 != 0;
  const bool by_ids = random() % 2 == 0 || (!by_time && !by_weight);
  const std::string source = sample.edges[0].source;
  const std::string target = sample.edges[1].target;
  if (by_time) options.where.emplace_back("time in 1700000000, 2023-11-14T22:13:22");
  if (by_weight) options.where.insert(options.where.end(), {"weight >= 0.5", "Weight != 3"});
  if (by_ids) options.where.insert(options.where.end(), {"source != " + source, "target != " + target});
  model.keep_edges([&](const Sample::Edge& edge) {
    return (!by_time || edge.time == 1700000000 || edge.time == 1700000002) &&
           (!by_weight || (edge.weight >= 0.5 && edge.weight != 3)) &&
           (!by_ids || (edge.source != source && edge.target != target));
  });
}

void choose_map(const Sandbox& box, std::mt19937_64& random, const std::set<Listed::Key>& nodes, ImportOptions& options,
                Listed& model) {
  const bool all = random() % 2 == 0;
  const std::string prefix = random() % 2 == 0 ? "n" : "";
  std::map<Listed::Key, std::string> images;
  std::vector<std::string> lines{model.printed({false, "987654321"}) + "\tnone\n"};
  for (const Listed::Key& node : nodes) {
    if (!all && random() % 3 == 0) continue;
    images[node] = prefix + std::to_string(random() % 90);
    lines.insert(lines.end(), 1 + random() % 9 / 8, fmt::format("{}\t{}\n", model.printed(node), images[node]));
  }
  std::ranges::shuffle(lines, random);
  options.map = box.write("map.tsv", std::accumulate(lines.begin(), lines.end(), std::string("node\tgroup\n")));
  model.map(images);
}

TEST_CASE("a derived graph is that of a plain model") {
  const std::uint64_t seed = GENERATE(range(0, 96));
  CAPTURE(seed);
  const Sandbox box;
  std::mt19937_64 random(seed);
  const Sample sample = sparse_sample(seed, random);
  const ImportOptions reading = sample.write(box, "input");
  const Graph stored = import_graph({box.path("input.csv")}, box.path("stored"), reading, box.cramped()).graph;
  Listed model(sample);
  const std::set<Listed::Key> nodes = model.nodes();

  const std::uint64_t chosen = seed % 31 + 1;
  const bool from_file = (chosen & 1) == 0 && random() % 3 == 0;
  ImportOptions options = from_file ? reading : ImportOptions{};
  if ((chosen & 1) != 0) choose_conditions(sample, random, options, model);
  options.largest_component = (chosen & 2) != 0;
  if (options.largest_component) model.keep_largest_component();
  if ((chosen & 4) != 0) choose_map(box, random, nodes, options, model);
  options.symmetrize = (chosen & 16) != 0;
  options.reverse = (chosen & 8) != 0;
  if (options.reverse && !options.symmetrize) model.reverse();
  if (options.symmetrize) model.options().directed = false;
  if (!from_file && (options.symmetrize || !options.map.empty()) && random() % 2 == 0) {
    model.options().duplicates = options.duplicates = static_cast<Duplicates>(random() % 4);
  }
  model.options().drop_self_loops = options.drop_self_loops = random() % 3 == 0;

  const Settings settings = random() % 3 == 0 ? box.roomy(2) : box.cramped(1 + random() % 3);
  const Graph derived =
      !from_file && random() % 2 == 0
          ? derive_graph(stored, options, settings).graph
          : import_graph({box.path(from_file ? "input.csv" : "stored")}, box.path("new"), options, settings).graph;
  CHECK_NOTHROW(verify(derived, box.roomy()));
  const Sample expected = model.sample();
  const Graph whole = expected.import(box, settings).graph;
  CHECK((exported(derived, box) == exported(whole, box)));
  // After --where alone the nodes have their old numbers, until the next merge.
  const Graph renumbered = chosen == 1 ? derive_graph(derived, {}, settings).graph : derived;
  expected.check_contents(renumbered, box);
  CHECK(renumbered.info().fingerprint == whole.info().fingerprint);
  if (options.where.empty() && !options.largest_component) {
    const GraphInfo& info = derived.info();
    CHECK(info.edges + info.duplicates_merged + info.self_loops_dropped == sample.edges.size());
  }
}

TEST_CASE("sums through a map are as exact as those of one import") {
  const Sandbox box;
  ImportOptions options;
  options.duplicates = Duplicates::sum;
  options.directed = GENERATE(true, false);
  const auto whole = box.write("whole.txt", "1 3 1e16\n1 3 1\n1 3 -1e16\n1 1 1e16\n1 1 1\n1 1 -1e16\n");
  const GraphInfo expected = import_temporary({whole}, options, box.roomy()).graph.info();
  options.map = box.write("map.txt", "2 1\n");
  const auto parts = box.write("parts.txt", "1 3 1e16\n1 3 1\n2 3 -1e16\n1 2 1e16\n1 2 1\n2 2 -1e16\n");
  const GraphInfo mapped = import_temporary({parts}, options, box.roomy()).graph.info();
  CHECK(mapped.fingerprint == expected.fingerprint);
  CHECK(mapped.duplicates_merged == 4);
}

TEST_CASE("of components that are equally large, the one with the smallest id is kept") {
  const Sandbox box;
  ImportOptions options;
  options.largest_component = true;
  const auto edges = box.write("edges.txt", "1 2\n700000 9\n8 9\n500000 3\n500000 900000\n");
  const Graph graph = import_temporary({edges}, options, box.cramped()).graph;
  CHECK_THAT(exported(graph, box), Catch::EndsWith("500000\t3\n500000\t900000\n"));
  CHECK(graph.info().nodes == 3);
}

TEST_CASE("an import that derives its graph goes on from its checkpoint") {
  const std::string phase = GENERATE("components", "map", "count", "publish");
  CAPTURE(phase);
  const Sandbox box;
  std::mt19937_64 random(1);
  const Sample sample = sparse_sample(1, random);
  ImportOptions options = sample.write(box, "input");
  Listed model(sample);
  options.largest_component = true;
  model.keep_largest_component();
  choose_map(box, random, model.nodes(), options, model);

  std::atomic<bool> cancel = false;
  bool deriving = false;
  Settings settings = box.cramped();
  settings.checkpoint_every = 0;
  settings.cancel = &cancel;
  settings.on_progress = [&](const Progress& progress) {
    deriving = deriving || progress.phase == "components";
    if (deriving && progress.phase == phase) cancel = true;
  };
  CHECK_THROWS_AS(import_graph({box.path("input.csv")}, box.path("new"), options, settings), Cancelled);
  CHECK_FALSE(exists(box.path("new")));
  settings.cancel = nullptr;
  const Imported resumed = import_graph({box.path("input.csv")}, box.path("new"), options, settings);
  CHECK(resumed.stats.resumed_from_round != 0);
  model.sample().check_contents(resumed.graph, box);
}

}  // namespace
}  // namespace graphmill::test
