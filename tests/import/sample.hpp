// Inputs for imports, and a plain in-memory build to check the stored graph against.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graphmill/graph.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {

// How a sample's ids lie. Under Sandbox::cramped() each takes another method of numbering.
enum class Ids {
  few,     // a table
  offset,  // a table, ending at 2^64 - 1
  many,    // windows
  sparse,  // hashing
  names,
};

struct Sample {
  struct Edge {
    std::string source;
    std::string target;
    double weight = 1;
    double time = 0;
  };

  std::vector<Edge> edges;
  std::vector<std::string> listed;  // nodes, with or without edges; if bipartite, left and right in turn
  bool weighted = false;
  bool timed = false;
  ImportOptions options;

  // With hubs, repeats and self-loops. Weights are quarters, so their sums are exact.
  static Sample random(std::uint64_t seed, Ids ids, std::size_t edges);

  // Writes NAME.csv, and the list of nodes if there is one. Returns the options to read them with.
  [[nodiscard]] ImportOptions write(const Sandbox& sandbox, const std::string& name) const;
  [[nodiscard]] Imported import(const Sandbox& sandbox, const Settings& settings) const;
  // Checks every id, node number, arc and count.
  void check(const Graph& graph, const Sandbox& sandbox) const;
  // The same without the counts of what was merged or dropped.
  void check_contents(const Graph& graph, const Sandbox& sandbox) const;
};

}  // namespace graphmill::test
