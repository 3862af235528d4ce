// The files that the user's inputs stand for: themselves, or what their folders hold.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include <span>
#include "graphmill/input.hpp"
#include "io/context.hpp"

namespace graphmill {

struct InputFiles {
  // In the order given, and by name within a folder. Plain strings, since a path takes several times the memory.
  std::vector<std::string> edges;
  // The .v file of each Graphalytics .e file that has one beside it.
  std::vector<std::string> nodes;
  std::uint64_t bytes = 0;  // of the edge files; 0 if that of any is unknown
  Claim claim;
};

// Within folders, at any depth, skips what comes with the data: _SUCCESS, read-mes, hidden files and the like.
InputFiles list_input_files(Context& context, const Inputs& inputs);

// A missing file passes, so that opening it says so before any work is done.
bool can_be_read_twice(const std::string& path);

// A folder named key=value gives each row of the files in it a column, as Hive, Spark and DuckDB write them.
struct PartitionKey {
  std::string name;
  std::string value;  // empty for null
};
// Those on the way to `file`, but for the names that its header has.
std::vector<PartitionKey> partition_keys(const std::filesystem::path& file, std::span<const std::string> header = {});

// The ".v" or ".properties" file of a Graphalytics NAME.e or NAME-e.parquet, if `edges` is one and has it; else empty.
std::filesystem::path graphalytics_companion(const std::filesystem::path& edges, std::string_view ending);

// The file beside `path` that has `ending` in place of its format's, compressed alike or not at all; else empty.
std::filesystem::path sibling_file(const std::filesystem::path& path, std::string_view ending);

}  // namespace graphmill
