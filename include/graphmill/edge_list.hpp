// Graphs from edges that a program holds or makes, with no file between.
//
//   const EdgeList ring{.list = [](EdgeWriter& edges) {
//     for (std::uint64_t i = 0; i < 1000; ++i) edges.add_edge(i, (i + 1) % 1000);
//   }};
//   const Graph graph = import_edges(ring, "ring.graph").graph;
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string_view>

#include "graphmill/graph.hpp"

namespace graphmill {

// For the thread that it was given to. It keeps a copy of each name, and spills to scratch, so there may be any number
// of edges. In a graph of names an integer stands for its digits, and in a graph of integers a name must spell one.
// Throws InputError, with the edge's position, for a bad id or a weight or time that is not finite.
class EdgeWriter {
 public:
  virtual ~EdgeWriter() = default;

  // The weight and the time count only if the EdgeList has them.
  void add_edge(std::uint64_t source, std::uint64_t target, double weight = 1, double time = 0) {
    add_integers(source, target, weight, time);
  }
  void add_edge(std::string_view source, std::string_view target, double weight = 1, double time = 0) {
    add_names(source, target, weight, time);
  }
  // A node with or without edges. In a bipartite graph it is on the left, unless it is written as "right:ID".
  virtual void add_node(std::uint64_t id) = 0;
  virtual void add_node(std::string_view id) = 0;

 private:
  virtual void add_integers(std::uint64_t source, std::uint64_t target, double weight, double time) = 0;
  virtual void add_names(std::string_view source, std::string_view target, double weight, double time) = 0;
};

struct EdgeList {
  bool named = false;  // ids are names
  bool weighted = false;
  bool timed = false;
  // Called once, to write every edge. What it throws ends the import.
  std::function<void(EdgeWriter& edges)> list;
};

// As import_graph(), or as import_temporary() if `folder` is empty. The options that say how to read a file do not
// apply, and `where` is a UsageError. The cap does not count the caller's own memory.
Imported import_edges(const EdgeList& edges, const std::filesystem::path& folder = {},
                      const ImportOptions& options = {}, const Settings& settings = {});

}  // namespace graphmill
