// An open stored graph, as the rest of the library sees it.
#pragma once

#include <filesystem>
#include <memory>

#include "graphmill/graph.hpp"
#include "store/adjacency.hpp"

namespace graphmill {

enum class View {
  out,     // as imported; an undirected edge is two arcs, and a self-loop one
  in,      // every arc reversed; the same as `out` if the graph is undirected
  simple,  // undirected, without self-loops or times; repeats are one edge with the least weight
};

struct Range {
  double least = 0;
  double greatest = 0;
};

class Store {
 public:
  [[nodiscard]] const GraphInfo& info() const;
  [[nodiscard]] const std::filesystem::path& path() const;
  // 1 to 1 without weights.
  [[nodiscard]] Range weights() const;
  [[nodiscard]] Range times() const;

  // A view that does not exist yet is derived, with all spare memory and all threads: ask before taking any.
  // It is kept in the graph's folder if that can be written, and otherwise in scratch.
  [[nodiscard]] std::shared_ptr<const Adjacency> view(Context& context, View view) const;
};

}  // namespace graphmill
