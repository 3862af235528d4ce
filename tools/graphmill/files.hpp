// The command's own small files, and the rule that no output lands on an input or in a graph.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "io/publish.hpp"
#include "request.hpp"

namespace graphmill::command {

using Paths = std::vector<std::filesystem::path>;

// Throws InputError if the file is missing or longer than `limit`.
std::string read_text(const std::filesystem::path& path, std::size_t limit);
// Writes all of a file and commits it.
void write_text(OutputFile& file, std::string_view text);
void write_text(const std::filesystem::path& path, std::string_view text);
inline void print(std::string_view text) { write_text("-", text); }

// Whether writing to `path` replaces a file, as opposed to feeding standard output, a pipe or a device.
bool is_replaced(const std::filesystem::path& path);
// Whether an output appears whole or not at all. One such as /dev/stdout does not, even if it leads to a file.
bool appears_whole(const std::filesystem::path& path);

// Whether `inner` is `outer` or lies inside it, however each is spelt.
bool is_within(const std::filesystem::path& inner, const std::filesystem::path& outer);

// The file, and any that an import would read with it: Graphalytics' vertices and properties, or a BVGraph's.
Paths with_companions(const std::filesystem::path& input);

// The files that the choices read, and those that they write.
struct Traffic {
  Paths inputs;
  Paths outputs;
  Paths traces{};  // folders, in which any round-N.tsv is written or removed

  void add(const Choices& choices);
  void allow_replacing(const std::filesystem::path& input);
  // Throws UsageError if an output is an input, lies inside one or inside any graph, or is another output.
  void check() const;
};

}  // namespace graphmill::command
