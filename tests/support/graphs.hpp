// Seeded graphs for tests, their plain in-memory form, and a sink that keeps rows.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graphmill/graph.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {

struct TestEdge {
  std::uint64_t source = 0;
  std::uint64_t target = 0;
  double weight = 1;
  double time = 0;
};

struct TestGraph {
  std::vector<TestEdge> edges;
  bool directed = true;
  bool weighted = false;
  bool timed = false;

  [[nodiscard]] std::string text() const;
  // Imports into a new folder of the sandbox.
  [[nodiscard]] Graph import(const Sandbox& sandbox, const Settings& settings) const;
};

// Skewed, with hubs, repeats, self-loops and gaps between ids. Weights are tenths from 0 to 2.9, so sums round and tie.
// Odd seeds give directed graphs.
TestGraph random_graph(std::uint64_t seed, std::uint64_t nodes, std::uint64_t edges);
// A directed path through ids 0 to nodes - 1, shuffled; it starts at edges.front().source.
TestGraph shuffled_chain(std::uint64_t seed, std::uint64_t nodes);
// An undirected, weighted lattice.
TestGraph lattice(std::uint64_t seed, std::uint64_t side);

// Nodes are numbered in id order. Repeats are merged as a default import merges them.
struct PlainGraph {
  struct Arc {
    std::size_t node;
    double weight;
    double time;
  };

  explicit PlainGraph(const TestGraph& graph);
  [[nodiscard]] std::size_t size() const { return ids.size(); }
  [[nodiscard]] std::size_t number(std::uint64_t id) const;

  std::vector<std::uint64_t> ids;
  std::vector<std::vector<Arc>> out;
  std::vector<std::vector<Arc>> in;
};

// Keeps each cell as a double. Text becomes kText, and is kept in `texts`.
struct Table final : RowSink {
  static constexpr double kText = -1;

  void begin(std::span<const std::string_view> names) override { columns.assign(names.begin(), names.end()); }
  void row(std::span<const Value> cells) override;
  void end() override { ended = true; }
  [[nodiscard]] std::vector<double> column(std::size_t i) const;

  std::vector<std::string> columns;
  std::vector<std::vector<double>> rows;
  std::vector<std::string> texts;
  bool ended = false;
};

}  // namespace graphmill::test
