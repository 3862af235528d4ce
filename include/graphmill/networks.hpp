// Centralities, matching and flow. Like those of analyses.hpp, each sends the same rows at any settings.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graphmill/analyses.hpp"

namespace graphmill {

// Centralities are exact on a graph of up to this many nodes, unless `registers` or `samples` is set.
inline constexpr std::uint64_t kMostNodesExactByDefault = 4096;

struct ClosenessOptions : RowOptions {
  Direction direction = Direction::in;  // `in` measures the distances to a node, and `out` those from it
  bool exact = false;
  std::optional<std::uint64_t> registers;  // of each counter (256); rounded up to a multiple of 64
  std::uint64_t seed = 0;                  // an estimate depends on it and on the ids, and not on unrelated nodes
  bool weighted = false;                   // weights are lengths
  std::optional<std::uint64_t> samples{};  // estimates from about so many sources; with weights, 256 unless set
};

struct BetweennessOptions : RowOptions {
  bool exact = false;
  std::optional<std::uint64_t> samples;  // how many sources to draw (256)
  std::vector<std::string> sources;      // if any, only the paths from these count
  std::uint64_t seed = 0;
  bool weighted = false;  // weights are lengths
};

struct MatchingOptions {
  bool cover = false;  // the rows are the nodes of a minimum vertex cover
};

struct MaxflowOptions {
  std::vector<std::string> sources;
  std::vector<std::string> targets;
  bool sides = false;  // the rows are (node, side)
  bool flows = false;  // the rows are (source, target, flow)
  RowOptions rows{};
};

// node, harmonic: the sum of 1 / distance from every other node.
Stats harmonic(const Graph& graph, const ClosenessOptions& options, RowSink& rows, const Settings& settings = {});
// node, closeness: (r / s) * (r / (n - 1)), where r other nodes reach it, at distances that add up to s.
Stats closeness(const Graph& graph, const ClosenessOptions& options, RowSink& rows, const Settings& settings = {});
// node, betweenness: its share of the shortest paths between each pair of other nodes, summed.
Stats betweenness(const Graph& graph, const BetweennessOptions& options, RowSink& rows, const Settings& settings = {});
// source, target: a maximum matching. Throws InputError if the graph has an odd cycle.
Stats matching(const Graph& graph, const MatchingOptions& options, RowSink& rows, const Settings& settings = {});
// source, target, capacity: the minimum cut that is nearest the targets. Weights are capacities.
Stats maxflow(const Graph& graph, const MaxflowOptions& options, RowSink& rows, const Settings& settings = {});

}  // namespace graphmill
