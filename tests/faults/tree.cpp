#include "tree.hpp"

#include <sys/stat.h>

#include <fstream>

#include "support/sandbox.hpp"

namespace graphmill::test {

Tree read_tree(const std::filesystem::path& root) {
  const std::size_t prefix = (root / "").native().size();
  Tree tree;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
    tree[entry.path().native().substr(prefix)] =
        entry.is_directory() ? std::nullopt : std::optional(read_file(entry.path()));
  }
  return tree;
}

void restore_tree(const std::filesystem::path& root, const Tree& tree) {
  Tree kept = read_tree(root);
  std::erase_if(kept, [&](const auto& entry) {
    const auto wanted = tree.find(entry.first);
    if (wanted != tree.end() && wanted->second == entry.second) return false;
    std::filesystem::remove_all(root / entry.first);
    return true;
  });
  for (const auto& [path, contents] : tree) {
    if (kept.contains(path)) continue;
    if (contents) {
      std::ofstream(root / path, std::ios::binary) << *contents;
    } else {
      mkdir((root / path).c_str(), S_IRWXU);
    }
  }
}

std::string paths_with(const Tree& tree, std::string_view part) {
  std::string paths;
  for (const auto& [path, contents] : tree) {
    if (path.find(part) != std::string::npos) paths += path + "\n";
  }
  return paths;
}

}  // namespace graphmill::test
