// The manifest: the one file that says what a stored graph is, and holds the checksums that all others hang from.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graphmill/graph.hpp"
#include "io/publish.hpp"

namespace graphmill {

// A node's class grows with the number of arcs that point to it from afar.
inline constexpr unsigned kClasses = 16;
inline constexpr std::uint64_t kMaxNodes = (std::uint64_t{1} << 32) - 2;

// The first node of each class, from the number of nodes in each.
template <class Count>
constexpr std::array<Count, kClasses> class_starts(const std::array<Count, kClasses>& sizes) {
  std::array<Count, kClasses> starts{};
  for (unsigned c = kClasses - 1; c > 0; --c) starts[c - 1] = starts[c] + sizes[c];
  return starts;
}

inline constexpr std::string_view kManifestName = "graphmill.json";

enum class View {
  out,         // as imported; an undirected edge is two arcs, and a self-loop one
  in,          // every arc reversed; the same as `out` if the graph is undirected
  simple,      // undirected, without self-loops or times; repeats are one edge with the least weight
  remainders,  // what the rounding of each sum of weights left over, as arcs; only for a later import
};

struct Range {
  double least = 0;
  double greatest = 0;
};

struct FileRecord {
  std::string name;
  std::uint64_t size = 0;
  std::uint64_t checksum = 0;
};

// What ArcSorter wrote.
struct ViewRecord {
  std::uint64_t arcs = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t arcs_merged = 0;   // repeats that were not self-loops
  std::uint64_t loops_merged = 0;  // repeats that were
  std::uint64_t repeats_kept = 0;  // arcs with the same ends as the next
  std::uint64_t blocks = 0;
  bool weighted = false;
  bool timed = false;
  Range weights{1, 1};
  Range times;
  std::uint64_t seal = 0;  // of the index
  std::vector<FileRecord> files;
  bool weights_lost = false;  // of some repeats that differed in weight, only one was kept
};

// What IdWriter wrote.
struct IdRecord {
  std::uint64_t nodes = 0;
  std::uint64_t left_nodes = 0;  // all of them, unless the graph is bipartite
  std::array<std::uint64_t, kClasses> class_sizes{};
  std::uint64_t blocks = 0;
  std::uint64_t ordinal_blocks = 0;
  std::uint64_t id_seal = 0;
  std::uint64_t ordinal_seal = 0;
  std::vector<FileRecord> files;
};

// What LabelWriter wrote. A graph without labels has no files here.
struct LabelRecord {
  std::uint64_t blocks = 0;
  std::uint64_t seal = 0;
  std::vector<FileRecord> files;
};

// An import fills in all of this, writes it last, and then calls Store::open.
struct Manifest {
  Reading reading;  // `directed`, `named` and `bipartite` say what the graph is; the rest is only for users to see
  std::uint64_t self_loops_dropped = 0;
  std::uint64_t bad_lines_skipped = 0;
  IdRecord ids;
  ViewRecord out;
  std::uint64_t rows_filtered = 0;
  LabelRecord labels{};
  std::optional<Duplicates> duplicates{};  // the first release did not record it
  std::optional<ViewRecord> remainders{};
  unsigned version = kFormatVersion;  // that it was written in
};

// As --duplicates takes it.
std::string_view word_of(Duplicates rule);

// For a checkpoint.
std::string manifest_text(const Manifest& manifest);
Manifest parse_manifest(std::string_view text);

// Works out the rest: edges, repeats merged, sizes and the fingerprint.
GraphInfo describe(const Manifest& manifest);

// The manifest in the folder of a derived view.
struct ViewManifest {
  std::string fingerprint;  // of the graph
  ViewRecord view;
};

void write_manifest(StagedFolder& folder, const Manifest& manifest);
void write_manifest(StagedFolder& folder, const ViewManifest& manifest);

class StoredFolder;
// Both throw DamagedError.
Manifest read_manifest(const StoredFolder& folder);
ViewManifest read_view_manifest(const StoredFolder& folder);
// Whether `folder` has a file that begins as a manifest of any version does.
bool has_manifest(const Folder& folder);

}  // namespace graphmill
