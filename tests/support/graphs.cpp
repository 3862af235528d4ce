#include "support/graphs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <numeric>
#include <random>
#include <tuple>

namespace graphmill::test {

std::string TestGraph::text() const {
  std::string text;
  for (const TestEdge& edge : edges) {
    text += fmt::format("{}\t{}", edge.source, edge.target);
    if (weighted) text += fmt::format("\t{}", edge.weight);
    if (timed) text += fmt::format("\t{}", edge.time);
    text += '\n';
  }
  return text;
}

Graph TestGraph::import(const Sandbox& sandbox, const Settings& settings) const {
  static std::atomic<int> count = 0;
  const std::string name = fmt::format("graph-{}", ++count);
  ImportOptions options;
  options.directed = directed;
  options.weight_column = weighted ? "3" : "none";
  if (timed) options.time_column = weighted ? "4" : "3";
  return import_graph({sandbox.write(name + ".txt", text())}, sandbox.path(name), options, settings).graph;
}

TestGraph random_graph(std::uint64_t seed, std::uint64_t nodes, std::uint64_t edges) {
  std::mt19937_64 random(seed);
  std::vector<std::uint64_t> ids(nodes);
  for (std::uint64_t i = 0; i < nodes; ++i) ids[i] = 3 * i + random() % 3;
  std::shuffle(ids.begin(), ids.end(), random);
  const auto draw = [&] {
    const std::uint64_t among = random() % 4 == 0 ? std::min<std::uint64_t>(nodes, 3) : 1 + random() % nodes;
    return ids[random() % among];
  };
  TestGraph graph{.edges = {}, .directed = seed % 2 == 1, .weighted = true};
  for (std::uint64_t i = 0; i < edges; ++i) {
    graph.edges.push_back(
        {draw(), draw(), static_cast<double>(random() % 30) / 10, static_cast<double>(random() % 50)});
  }
  return graph;
}

TestGraph shuffled_chain(std::uint64_t seed, std::uint64_t nodes) {
  std::vector<std::uint64_t> ids(nodes);
  std::iota(ids.begin(), ids.end(), 0);
  std::shuffle(ids.begin(), ids.end(), std::mt19937_64(seed));
  TestGraph graph;
  for (std::uint64_t i = 1; i < nodes; ++i) graph.edges.push_back({ids[i - 1], ids[i]});
  return graph;
}

TestGraph lattice(std::uint64_t seed, std::uint64_t side) {
  std::mt19937_64 random(seed);
  const auto weight = [&] { return static_cast<double>(1 + random() % 99) / 10; };
  TestGraph graph{.edges = {}, .directed = false, .weighted = true};
  for (std::uint64_t node = 0; node < side * side; ++node) {
    if (node % side + 1 < side) graph.edges.push_back({node, node + 1, weight()});
    if (node + side < side * side) graph.edges.push_back({node, node + side, weight()});
  }
  return graph;
}

PlainGraph::PlainGraph(const TestGraph& graph) {
  for (const TestEdge& edge : graph.edges) ids.insert(ids.end(), {edge.source, edge.target});
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());

  std::map<std::tuple<std::size_t, std::size_t, double>, double> weights;
  const auto add = [&](std::uint64_t from, std::uint64_t to, const TestEdge& edge) {
    const double weight = graph.weighted ? edge.weight : 1;
    double& least = weights.try_emplace({number(from), number(to), graph.timed ? edge.time : 0}, weight).first->second;
    least = std::min(least, weight);
  };
  for (const TestEdge& edge : graph.edges) {
    add(edge.source, edge.target, edge);
    if (!graph.directed) add(edge.target, edge.source, edge);
  }
  out.resize(size());
  in.resize(size());
  for (const auto& [key, weight] : weights) {
    const auto [from, to, time] = key;
    out[from].push_back({to, weight, time});
    in[to].push_back({from, weight, time});
  }
}

std::size_t PlainGraph::number(std::uint64_t id) const {
  return std::lower_bound(ids.begin(), ids.end(), id) - ids.begin();
}

void Table::row(std::span<const Value> cells) {
  std::vector<double>& kept = rows.emplace_back();
  for (const Value& cell : cells) {
    if (const auto* text = std::get_if<std::string_view>(&cell)) {
      texts.emplace_back(*text);
      kept.push_back(kText);
    } else if (const auto* id = std::get_if<IntegerId>(&cell)) {
      kept.push_back(static_cast<double>(static_cast<std::uint64_t>(*id)));
    } else if (const auto* count = std::get_if<std::uint64_t>(&cell)) {
      kept.push_back(static_cast<double>(*count));
    } else {
      kept.push_back(std::get<double>(cell));
    }
  }
}

std::vector<double> Table::column(std::size_t i) const {
  std::vector<double> values;
  values.reserve(rows.size());
  for (const std::vector<double>& cells : rows) values.push_back(cells.at(i));
  return values;
}

}  // namespace graphmill::test
