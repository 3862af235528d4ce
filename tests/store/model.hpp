// A graph in plain containers, to write with the store's writers and to compare with what is read back.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "store/store.hpp"
#include "support/arcs.hpp"
#include "support/sandbox.hpp"

namespace graphmill::test {

struct ModelNode {
  std::uint64_t id = 0;
  std::string name;
  bool right = false;
  unsigned node_class = 0;
};

struct Model {
  // Random ids and classes, and skewed arcs with repeats and self-loops. Node 1 is a hub, and many have no arcs.
  static Model random(std::uint64_t seed, const Reading& kind, std::size_t nodes, std::size_t edges);

  // Writes and publishes the graph, replacing any that is there.
  Graph write(const std::filesystem::path& path, const Settings& settings) const;  // NOLINT(modernize-use-nodiscard)
  // The arcs that a view should have, in order.
  [[nodiscard]] std::vector<ModelArc> expected(View view) const;
  // By ordinal.
  [[nodiscard]] std::vector<Node> numbers() const;
  [[nodiscard]] std::string shown_id(std::size_t ordinal) const;

  Reading kind;
  Duplicates duplicates = Duplicates::min;
  std::vector<ModelNode> nodes;  // in id order
  std::vector<ModelArc> edges;
};

// From letters: u undirected, w weighted, t timed, n named, b bipartite.
Reading graph_kind(std::string_view letters);
std::string text_of_value(const Value& value);
// Every regular file under a folder, in order.
std::vector<std::filesystem::path> files_under(const std::filesystem::path& folder);
void overwrite(const std::filesystem::path& path, std::string_view contents);

}  // namespace graphmill::test
