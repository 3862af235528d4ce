// The built-in analyses. Each sends its rows to `rows` in ascending id order, and the same rows at any settings.
// Nodes are given as users type them: "7", "Oslo", "left:7".
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "graphmill/graph.hpp"
#include "graphmill/types.hpp"

namespace graphmill {

// For wcc, scc, leiden and cdlp. Other analyses take no notice of it.
struct GroupOptions {
  bool sizes = false;      // a row for each group: its label, and `size`
  bool with_size = false;  // adds `size` to each node's row
  std::uint64_t min_size = 0;
  // A table of id and a number or date. A group's label is the member with the greatest; of equals, the smallest id.
  std::filesystem::path label_by{};
};

// What every analysis with a row for each node takes. A table is named as FILE, or as FILE:COLUMN,COLUMN.
struct RowOptions {
  // Only the rows with the largest finite values, largest first, ties by id.
  std::optional<std::uint64_t> top{};
  bool sort = false;       // all rows in that order, and then those without a value
  bool positions = false;  // adds a last column `position`, from 1, in that order
  std::string by{};        // the column that those three go by; empty for the analysis's own
  // Tables of nodes, whose other columns are added.
  std::vector<std::filesystem::path> with{};
  GroupOptions groups{};
  // For the searches, pagerank, cdlp and run(): a folder for round-N.tsv, the rows after each plain round.
  std::filesystem::path trace{};
};

struct SearchOptions : RowOptions {
  std::vector<std::string> sources;
  std::vector<std::string> targets;  // if any, the rows are (target, node, distance) along a shortest path to each
  Direction direction = Direction::out;
  std::optional<std::uint64_t> max_depth;  // bfs only
  std::optional<double> max_distance;      // sssp only
  bool reached_only = false;
  bool parents = false;
  std::filesystem::path sources_file{};  // a table of more sources
  // In place of sources and targets, a table of both. The rows are (source, target, distance), one for each pair.
  std::filesystem::path pairs_file{};
};

enum class Dangling { spread, drop };

struct PageRankOptions : RowOptions {
  double damping = 0.85;
  std::optional<std::uint64_t> iterations;  // exactly this many rounds; unset runs to `tolerance`
  double tolerance = 1e-8;                  // on the L1 change of a round
  std::uint64_t max_iterations = 200;
  bool weighted = false;
  std::vector<std::string> seeds;
  std::filesystem::path seeds_file;  // one id a line, perhaps with its share
  Dangling dangling = Dangling::spread;
  std::filesystem::path start_file;  // an earlier result, to start from
};

struct DegreeOptions : RowOptions {
  bool histogram = false;
  bool weighted = false;  // sums of weights
};

struct ThresholdOptions : RowOptions {
  std::vector<std::string> thresholds;  // numbers, as the columns' names are to have them
};

struct CdlpOptions : RowOptions {
  std::uint64_t iterations = 10;
};

struct LeidenOptions : RowOptions {
  bool weighted = false;
  double resolution = 1;  // a greater one gives smaller communities
  std::uint64_t seed = 1;
};

struct MisOptions : RowOptions {
  std::uint64_t seed = 1;
};

struct DiameterOptions {
  std::optional<std::uint64_t> max_searches;
};

struct ReachOptions : RowOptions {
  std::vector<std::string> sources;
  std::optional<double> from;  // Unix seconds, or whatever unit the graph's times have
  std::optional<double> until;
  bool reached_only = false;
  // A date is given in Unix seconds, and is turned into the unit of the graph's times.
  bool from_is_date = false;
  bool until_is_date = false;
  bool dates = false;  // arrivals are ISO 8601 text
  std::filesystem::path sources_file{};
  std::vector<std::string> targets{};  // if any, the rows are (target, node, arrival) along a first journey to each
};

// node, distance [, parent]: hops from the nearest source.
Stats bfs(const Graph& graph, const SearchOptions& options, RowSink& rows, const Settings& settings = {});
// node, distance [, parent]: least total weight from the nearest source.
Stats sssp(const Graph& graph, const SearchOptions& options, RowSink& rows, const Settings& settings = {});
// node, rank.
Stats pagerank(const Graph& graph, const PageRankOptions& options, RowSink& rows, const Settings& settings = {});
// node, in, out; or degree, in, out, counting nodes.
Stats degree(const Graph& graph, const DegreeOptions& options, RowSink& rows, const Settings& settings = {});
// node, component: the smallest id in its weakly or strongly connected component.
Stats wcc(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings = {});
Stats scc(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings = {});
// As wcc, over the edges that weigh the threshold or more. Of several, each has a column component_T.
Stats wcc_at_thresholds(const Graph& graph, const ThresholdOptions& options, RowSink& rows,
                        const Settings& settings = {});
// node, community: label propagation as LDBC Graphalytics defines it.
Stats cdlp(const Graph& graph, const CdlpOptions& options, RowSink& rows, const Settings& settings = {});
// node, community: the smallest id in its community, by the Leiden method. Every community is connected.
Stats leiden(const Graph& graph, const LeidenOptions& options, RowSink& rows, const Settings& settings = {});
// node, member: 1 for the nodes of a maximal independent set, and 0 for the others.
Stats mis(const Graph& graph, const MisOptions& options, RowSink& rows, const Settings& settings = {});
// node, lcc: the local clustering coefficient.
Stats lcc(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings = {});
// node, triangles.
Stats triangles(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings = {});
// node, core.
Stats kcore(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings = {});
// measure, value.
Stats diameter(const Graph& graph, const DiameterOptions& options, RowSink& rows, const Settings& settings = {});
// source, target, weight: a minimum spanning forest.
Stats msf(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings = {});
// node, arrival: the earliest arrival over edges whose times never decrease.
Stats reach(const Graph& graph, const ReachOptions& options, RowSink& rows, const Settings& settings = {});

}  // namespace graphmill
