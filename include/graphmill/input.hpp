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
  tsv
};
enum class IdKind { automatic, integer, string };
// What becomes of repeated edges: one with the least, greatest or total weight, or all of them.
enum class Duplicates { min, max, sum, keep };

enum class TimeUnit { s, ms, us, ns };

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
};

using Inputs = std::vector<std::filesystem::path>;

}  // namespace graphmill
