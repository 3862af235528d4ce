// A folder and all in it as a value, so that a state of the disk can be compared, remembered and brought back.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace graphmill::test {

// From relative path to contents. A folder has none.
using Tree = std::map<std::string, std::optional<std::string>>;

Tree read_tree(const std::filesystem::path& root);
// Changes only what differs.
void restore_tree(const std::filesystem::path& root, const Tree& tree);
// The paths that contain `part`, one a line.
std::string paths_with(const Tree& tree, std::string_view part);
// Comparing with this, rather than asking for empty(), has a failure show the paths.
inline const std::string kNoPaths;

}  // namespace graphmill::test
