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
  ligra
};
enum class IdKind { automatic, integer, string };
// What becomes of repeated edges: one with the least, greatest or total weight, or all of them.
enum class Duplicates { min, max, sum, keep };

struct ImportOptions {
  InputFormat format = InputFormat::automatic;
  IdKind ids = IdKind::automatic;
  std::optional<bool> directed;
  bool bipartite = false;
  std::optional<Duplicates> duplicates;  // unset is min, or keep for an export that holds repeats
  bool drop_self_loops = false;
  std::filesystem::path nodes;  // a list of nodes, with or without edges

  // A column's number from 1, or its name. The weight's may be "none".
  std::string source_column;
  std::string target_column;
  std::string weight_column;
  std::string time_column;

  std::string delimiter;  // one character, "tab" or "space"
  std::optional<bool> header;
  std::uint64_t skip_lines = 0;
  std::string encoding;
  bool skip_bad_lines = false;

  bool force = false;  // replace an existing graph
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
};

using Inputs = std::vector<std::filesystem::path>;

}  // namespace graphmill
