// Order, similarity, weak links, walks and partitions, and a graph as arrays: what prepares a graph for learning.
// Like those of analyses.hpp, each sends the same rows at any settings.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "graphmill/analyses.hpp"

namespace graphmill {

inline constexpr std::uint64_t kMostParts = 65'536;
inline constexpr std::uint64_t kLongestWalk = 10'000;

struct ToposortOptions : RowOptions {
  bool condense = false;  // each strong component counts as one node
};

struct HitsOptions : RowOptions {
  std::optional<std::uint64_t> iterations;  // exactly this many; unset runs to `tolerance`
  double tolerance = 1e-8;                  // on the L1 change of both scores in an iteration
  std::uint64_t max_iterations = 200;
};

enum class Similarity { jaccard, common, adamic_adar };

struct SimilarOptions : RowOptions {
  std::uint64_t per_node = 10;
  Similarity measure = Similarity::jaccard;
  bool new_only = false;                    // a node's neighbours are left out
  std::optional<std::uint64_t> max_degree;  // a shared neighbour of higher degree does not count
};

struct BridgesOptions {};

struct CoverOptions : RowOptions {
  std::uint64_t seed = 1;
};

struct WalksOptions {
  std::uint64_t per_node = 10;
  std::uint64_t length = 80;  // in nodes, with the first; at most kLongestWalk
  bool weighted = false;
  std::uint64_t seed = 1;
};

struct PartitionOptions : RowOptions {
  std::uint64_t parts = 2;  // at most the nodes, and kMostParts
  std::uint64_t seed = 1;
};

// node, depth: the edges on the longest path that ends there. Throws InputError for a cycle, unless `condense` is set.
Stats toposort(const Graph& graph, const ToposortOptions& options, RowSink& rows, const Settings& settings = {});
// node, hub, authority: Kleinberg's scores, each of which adds up to 1.
Stats hits(const Graph& graph, const HitsOptions& options, RowSink& rows, const Settings& settings = {});
// node, other, score: the nodes whose neighbours are most like each node's own, best first.
Stats similar(const Graph& graph, const SimilarOptions& options, RowSink& rows, const Settings& settings = {});
// source, target: the edges that lie on no cycle, whatever their directions.
Stats bridges(const Graph& graph, const BridgesOptions& options, RowSink& rows, const Settings& settings = {});
// node, representative: itself or a neighbour. No two representatives are neighbours.
Stats cover(const Graph& graph, const CoverOptions& options, RowSink& rows, const Settings& settings = {});
// node, walk: random walks from each node, through RowSink::list_row.
Stats walks(const Graph& graph, const WalksOptions& options, RowSink& rows, const Settings& settings = {});
// node, part: parts of nearly equal size, with few edges between them.
Stats partition(const Graph& graph, const PartitionOptions& options, RowSink& rows, const Settings& settings = {});

// What export_csr() writes, in the order in which they appear.
inline constexpr std::array<std::string_view, 4> kCsrFiles{"weights.npy", "indices.npy", "ids.tsv", "indptr.npy"};

// Writes NumPy's indptr.npy, indices.npy and, if there are weights, weights.npy into `folder`, which is made if need
// be. Nodes are numbered from 0 in id order, and ids.tsv lists them. An undirected edge is an entry at each end.
Stats export_csr(const Graph& graph, const std::filesystem::path& folder, const Settings& settings = {});

}  // namespace graphmill
