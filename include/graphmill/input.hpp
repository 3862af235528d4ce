// How to read users' graph files. Whatever is left unset is worked out from the contents.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace graphmill {

enum class InputFormat {
  automatic,
  edges,
  adjacency,
  mtx,
  dimacs,
  metis,
  binary,
  matrix,
  triples,
  jsonl,
  parquet,
  bvgraph,
  ligra,
  csv,  // a table, as `automatic` would read it, but never taken for another format
  tsv,
  graphml,
  npy
};
enum class IdKind { automatic, integer, string };
// What becomes of repeated edges: one with the least, greatest or total weight, or all of them.
enum class Duplicates { min, max, sum, keep };

enum class TimeUnit { s, ms, us, ns };

// A column that has a part in the edges.
struct SchemaColumn {
  std::uint64_t index = 0;  // from 0, in the first file
  std::string name;         // empty if that had no header
  std::string option;       // what an option called it, if one did
};

// What the first file of a graph settled. It is stored with the graph, and every later file is matched to it by name.
struct Schema {
  std::uint64_t width = 0;         // 0 if the input was no table
  std::vector<std::string> names;  // of the header, as many as fit a few kilobytes
  SchemaColumn source;
  SchemaColumn target;
  std::optional<SchemaColumn> weight;
  std::optional<SchemaColumn> time;
  std::string delimiter;
  std::string split;
  std::string weight_key;   // NetworkX's
  std::string time_scale;   // the unit that the times seemed to have, whether or not an option gave one
  bool no_weights = false;  // an option said so
  bool fans_out = false;    // as in SIF
  bool decimal_comma = false;
  bool hex_ids = false;     // ids were bytes
  bool signed_ids = false;  // names were negative integers, or stood among some
  bool has_labels = false;  // the input brought its own
  // An option settled these, so a later file cannot cast doubt on them.
  bool ids_given = false;
  bool direction_given = false;
  bool duplicates_given = false;
};

struct ImportOptions {
  InputFormat format = InputFormat::automatic;
  IdKind ids = IdKind::automatic;
  std::optional<bool> directed;
  bool bipartite = false;
  std::optional<Duplicates> duplicates;  // unset is min, or keep for an export that holds repeats
  bool drop_self_loops = false;
  std::filesystem::path nodes;  // a list of nodes, with or without edges; or a folder of its parts

  // A column's number from 1, or its name. The weight's may be "none".
  std::string source_column;
  std::string target_column;
  std::string weight_column;
  std::string time_column;

  std::string delimiter;  // one character, "tab", "space", "comma", "semicolon" or "pipe"
  std::optional<bool> header;
  std::uint64_t skip_lines = 0;
  std::string encoding;
  bool skip_bad_lines = false;

  bool force = false;  // replace an existing graph

  std::vector<std::string> where;     // conditions that a row must all pass: "score >= 700", "kind in call,text"
  std::optional<bool> quotes;         // whether " quotes a field
  std::vector<std::string> missing;   // an end with such a text is no node; "none" says that there is no such text
  std::optional<TimeUnit> time_unit;  // of times that are numbers
  std::filesystem::path labels;       // a table of id and label, or a folder of its parts
  bool one_id_space = false;          // the ends are one kind of node, whatever their columns are called

  std::filesystem::path remove;      // edges to leave out
  std::filesystem::path keep_nodes;  // the only nodes to keep

  std::string split{};  // a target's cell lists several between these; as `delimiter`
  // Reads the files as further parts of an earlier import. A stored graph among the inputs sets it.
  std::optional<Schema> schema{};

  // These derive another graph, in this order, from the one that the options above make. `drop_self_loops` then comes
  // last, and with `map` or `symmetrize` a stored graph does not fix `duplicates`.
  bool largest_component = false;  // of the weak ones; of equals, the one with the smallest id
  std::filesystem::path map{};     // a table of id and new id; nodes with one new id merge
  bool reverse = false;
  bool symmetrize = false;
};

// How an input was read, guesses included.
struct Reading {
  std::string format;
  std::string compression;
  std::string encoding;
  std::string delimiter;
  std::string columns;  // in words: "source 1, target 2, weight 3 (cost)"
  bool header = false;
  bool directed = true;
  bool named = false;  // ids are names
  bool bipartite = false;
  bool weighted = false;
  bool timed = false;

  std::vector<std::string> reasons;  // why each column plays its part; not stored with the graph
  std::string weight_doubt;          // what an analysis that uses weights should warn of
  std::string time_unit;             // "s", "ms", "us" or "ns"; "date" if dates became seconds; empty if unknown
  std::optional<Schema> schema{};    // graphs of the first two releases have none
};

using Inputs = std::vector<std::filesystem::path>;

}  // namespace graphmill
