#include "import/sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <random>
#include <tuple>

#include "import/sketch.hpp"
#include "store/ids.hpp"
#include "support/arcs.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

std::string sample_id(Ids ids, std::uint64_t i) {
  constexpr std::uint64_t kGreatest = ~std::uint64_t{0};
  switch (ids) {
    case Ids::few:
      return std::to_string(i * 7 % 601);
    case Ids::offset:
      return std::to_string(kGreatest - i);
    case Ids::many:
      return std::to_string(1000 + i * 389 % 1801);
    case Ids::sparse:
      return std::to_string(i == 1 ? kGreatest : i * 0x9e3779b97f4a7c15);
    case Ids::names:
      break;
  }
  const std::array prefixes{"", "0", "https://example.org/wiki/", "\xc3\xa9t\xc3\xa9"};
  return prefixes[i % prefixes.size()] + std::to_string(i * 7919 % 10007);
}

class PlainBuild {
 public:
  explicit PlainBuild(const Sample& sample) : sample_(sample), directed_(sample.options.directed.value_or(true)) {
    for (std::size_t i = 0; i < sample.listed.size(); ++i) nodes_[key(sample.listed[i], i % 2 != 0)];
    for_each_arc([&](PlainNode&, PlainNode& to, const Sample::Edge& edge) { to.sketch |= bit_of(mark(edge)); });
    Node next = 0;
    for (unsigned node_class = kClasses; node_class-- > 0;) {
      for (auto& [id, node] : nodes_) {
        if (class_of(node.sketch) == node_class) node.number = next++;
      }
    }
  }

  // Each id as it is printed, with its node.
  [[nodiscard]] std::vector<std::pair<std::string, Node>> ids() const {
    std::vector<std::pair<std::string, Node>> list;
    for (const auto& [id, node] : nodes_) {
      const std::string side = std::get<bool>(id) ? "right:" : "left:";
      list.emplace_back((sample_.options.bipartite ? side : "") + std::get<std::string>(id), node.number);
    }
    return list;
  }

  std::vector<ModelArc> arcs() {
    std::vector<ModelArc> all;
    for_each_arc([&](PlainNode& from, PlainNode& to, const Sample::Edge& edge) {
      all.push_back({from.number, to.number, sample_.timed ? edge.time : 0, sample_.weighted ? edge.weight : 1});
    });
    std::sort(all.begin(), all.end());
    const Duplicates rule = sample_.options.duplicates.value_or(Duplicates::min);
    std::vector<ModelArc> merged;
    for (const ModelArc& arc : all) {
      const bool repeat = !merged.empty() && merged.back().source == arc.source && merged.back().target == arc.target &&
                          merged.back().time == arc.time;
      if (!repeat || rule == Duplicates::keep) {
        merged.push_back(arc);
      } else if (rule != Duplicates::min) {
        merged.back().weight = arc.weight + (rule == Duplicates::sum ? merged.back().weight : 0);
      }
    }
    return merged;
  }

  [[nodiscard]] std::uint64_t loops_dropped() const {
    return std::ranges::count_if(sample_.edges, [&](const Sample::Edge& edge) { return is_dropped(edge); });
  }

 private:
  struct PlainNode {
    Sketch sketch = 0;
    Node number = 0;
  };
  // The side, an integer's number of digits, and the text.
  using Key = std::tuple<bool, std::size_t, std::string>;

  [[nodiscard]] Key key(const std::string& id, bool target) const {
    return {target && sample_.options.bipartite, sample_.options.ids == IdKind::string ? 0 : id.size(), id};
  }
  [[nodiscard]] Mark mark(const Sample::Edge& edge) const {
    Reading reading;
    reading.named = sample_.options.ids == IdKind::string;
    reading.bipartite = sample_.options.bipartite;
    const auto word = [&](const std::string& id) { return reading.named ? word_for(id) : std::stoull(id); };
    return Marker(reading)(word(edge.source), word(edge.target));
  }
  [[nodiscard]] bool is_dropped(const Sample::Edge& edge) const {
    return sample_.options.drop_self_loops && key(edge.source, false) == key(edge.target, true);
  }
  void for_each_arc(const std::function<void(PlainNode&, PlainNode&, const Sample::Edge&)>& take) {
    for (const Sample::Edge& edge : sample_.edges) {
      PlainNode& source = nodes_[key(edge.source, false)];
      PlainNode& target = nodes_[key(edge.target, true)];
      if (is_dropped(edge)) continue;
      take(source, target, edge);
      if (!directed_ && &source != &target) take(target, source, edge);
    }
  }

  const Sample& sample_;
  bool directed_;
  std::map<Key, PlainNode> nodes_;
};

std::vector<std::pair<std::string, Node>> stored_ids(Context& context, const Store& store) {
  std::vector<std::pair<std::string, Node>> list;
  IdScan scan(context, store);
  while (const IdScan::Item* item = scan.next()) {
    const auto* integer = std::get_if<IntegerId>(&item->id);
    list.emplace_back(integer != nullptr ? std::to_string(static_cast<std::uint64_t>(*integer))
                                         : std::string(std::get<std::string_view>(item->id)),
                      item->node);
  }
  return list;
}

}  // namespace

Sample Sample::random(std::uint64_t seed, Ids ids, std::size_t edges) {
  constexpr std::uint64_t kIds = 600;
  std::mt19937_64 random(seed);
  const auto skewed_id = [&] {
    const std::uint64_t bound = 1 + random() % kIds;
    return sample_id(ids, random() % (random() % 4 == 0 ? 4 : bound));
  };
  Sample sample;
  sample.options.ids = ids == Ids::names ? IdKind::string : IdKind::integer;
  while (sample.edges.size() < edges) {
    sample.edges.push_back({skewed_id(), skewed_id(), static_cast<double>(random() % 40) / 4 - 2,
                            static_cast<double>(1700000000 + random() % 3)});
  }
  // A node that has nothing but a self-loop, one that has no edge, and one listed as well as used.
  sample.edges.push_back({sample_id(ids, kIds), sample_id(ids, kIds)});
  sample.listed = {sample_id(ids, kIds - 1), sample_id(ids, 0), sample_id(ids, kIds - 1)};
  return sample;
}

ImportOptions Sample::write(const Sandbox& sandbox, const std::string& name) const {
  std::string text = fmt::format("source,target{}{}\n", weighted ? ",weight" : "", timed ? ",time" : "");
  for (const Edge& edge : edges) {
    text += edge.source + ',' + edge.target;
    if (weighted) text += fmt::format(",{}", edge.weight);
    if (timed) text += fmt::format(",{}", edge.time);
    text += '\n';
  }
  ImportOptions all = options;
  all.header = true;
  if (timed) all.time_column = "time";
  if (!listed.empty()) {
    std::string nodes;
    for (std::size_t i = 0; i < listed.size(); ++i) {
      if (options.bipartite) nodes += i % 2 != 0 ? "right:" : "left:";
      nodes += listed[i] + '\n';
    }
    all.nodes = sandbox.write(name + "-nodes.txt", nodes);
  }
  sandbox.write(name + ".csv", text);
  return all;
}

Imported Sample::import(const Sandbox& sandbox, const Settings& settings) const {
  return import_temporary({sandbox.path("edges.csv")}, write(sandbox, "edges"), settings);
}

void Sample::check_contents(const Graph& graph, const Sandbox& sandbox) const {
  const Settings settings = sandbox.roomy();
  Context context(settings);
  PlainBuild plain(*this);
  const std::vector<ModelArc> arcs = plain.arcs();
  // In brackets, so that a failure does not print them whole.
  REQUIRE((stored_ids(context, graph.store()) == plain.ids()));
  REQUIRE((scan_arcs(context, graph.store().out()) == arcs));

  const GraphInfo& info = graph.info();
  const std::uint64_t loops = std::ranges::count_if(arcs, [](const ModelArc& arc) { return arc.source == arc.target; });
  CHECK(info.directed == options.directed.value_or(true));
  CHECK(info.nodes == plain.ids().size());
  CHECK(info.edges == (info.directed ? arcs.size() : (arcs.size() + loops) / 2));
  CHECK(info.self_loops == loops);
}

void Sample::check(const Graph& graph, const Sandbox& sandbox) const {
  check_contents(graph, sandbox);
  const GraphInfo& info = graph.info();
  CHECK(info.self_loops_dropped == PlainBuild(*this).loops_dropped());
  CHECK(info.duplicates_merged == edges.size() - info.edges - info.self_loops_dropped);
}

}  // namespace graphmill::test
