// Stored graphs: making, opening, checking and exporting them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <utility>

#include "graphmill/input.hpp"
#include "graphmill/rows.hpp"
#include "graphmill/settings.hpp"
#include "graphmill/stats.hpp"

namespace graphmill {

class Store;

// The version of the stored format that this release writes.
inline constexpr unsigned kFormatVersion = 2;

struct GraphInfo {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;  // an undirected edge counts once
  bool directed = true;
  bool weighted = false;
  bool timed = false;
  bool named = false;
  bool bipartite = false;
  std::uint64_t self_loops = 0;
  std::uint64_t self_loops_dropped = 0;
  std::uint64_t duplicates_merged = 0;
  std::uint64_t bad_lines_skipped = 0;
  std::uint64_t bytes = 0;         // on disk, without derived views
  std::uint64_t record_bytes = 0;  // of those, the node records and their index
  unsigned format_version = kFormatVersion;
  std::string fingerprint;  // changes with the stored contents, and is the same at any settings
  Reading reading;
  std::uint64_t rows_filtered = 0;  // by ImportOptions::where
  bool labelled = false;
};

// An open graph. It stays readable if its folder is replaced. Copies share it, and threads may too.
class Graph {
 public:
  // Throws InputError if `folder` is no graph, and DamagedError if it is damaged or from a newer release.
  static Graph open(const std::filesystem::path& folder);
  // Whether `folder` is meant to be a graph, damaged or not.
  static bool is_at(const std::filesystem::path& folder);

  explicit Graph(std::shared_ptr<const Store> store) : store_(std::move(store)) {}
  [[nodiscard]] const GraphInfo& info() const;
  [[nodiscard]] const Store& store() const { return *store_; }

 private:
  std::shared_ptr<const Store> store_;
};

struct Imported {
  Graph graph;
  Stats stats;
};

// Reads files, folders of part files, stored graphs or "-" (standard input), and publishes the graph as `folder`, whole
// or not at all. `folder` may be among the inputs. A call that was stopped goes on from its checkpoint.
Imported import_graph(const Inputs& inputs, const std::filesystem::path& folder, const ImportOptions& options = {},
                      const Settings& settings = {});
// The same into scratch, for as long as a copy of the Graph lives.
Imported import_temporary(const Inputs& inputs, const ImportOptions& options = {}, const Settings& settings = {});
// As import_temporary() with `graph` as the one input: for `where`, `map` and the other options that derive a graph.
Imported derive_graph(const Graph& graph, const ImportOptions& options, const Settings& settings = {});
// Says how the inputs would be read, and sends their first `edges` edges to `rows`.
Reading preview_import(const Inputs& inputs, RowSink& rows, std::uint64_t edges, const ImportOptions& options = {},
                       const Settings& settings = {});

// Reads every stored byte. Throws DamagedError at the first that is wrong.
Stats verify(const Graph& graph, const Settings& settings = {});
// Writes text that imports to the same graph to `path`, or to standard output if that is "-".
Stats export_graph(const Graph& graph, const std::filesystem::path& path, const Settings& settings = {});

// Removes what runs that have ended left in the settings' scratch folders, and in `folders` beside graphs and results.
struct Cleaned {
  std::uint64_t entries = 0;
  std::uint64_t bytes = 0;
};
Cleaned clean(const Settings& settings = {}, const std::vector<std::filesystem::path>& folders = {});

}  // namespace graphmill
