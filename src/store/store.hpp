// An open stored graph, as the rest of the library sees it.
#pragma once

#include <filesystem>
#include <memory>

#include "graphmill/graph.hpp"
#include "store/adjacency.hpp"
#include "store/manifest.hpp"

namespace graphmill {

enum class View {
  out,     // as imported; an undirected edge is two arcs, and a self-loop one
  in,      // every arc reversed; the same as `out` if the graph is undirected
  simple,  // undirected, without self-loops or times; repeats are one edge with the least weight
};

class Store {
 public:
  // Opens every file of the graph in `folder`. `home` is where that folder is or will be published, and is empty
  // for a temporary graph.
  static std::shared_ptr<const Store> open(const Folder& folder, const std::filesystem::path& home);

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
