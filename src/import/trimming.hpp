// What an import leaves out of a stored graph, and the sketches of what is left.
#pragma once

#include <optional>

#include "graphmill/column.hpp"
#include "import/kept_arcs.hpp"
#include "import/sketch.hpp"
#include "store/store.hpp"

namespace graphmill {

// The lists are graphs of the same kind as those that they trim.
struct Trimming {
  std::optional<Graph> removed_edges;
  std::optional<Graph> kept_nodes;
  bool drops_loops = false;
};

// A graph, and what a merge is to take of it.
struct MergeInput {
  Graph graph;
  ArcFilter filter{};                            // but for the arcs of nodes that go
  std::optional<NodeColumn<Node>> kept{};        // kNoNode for each node that goes
  std::optional<NodeColumn<Sketch>> sketches{};  // if the stored ones will not do
  std::optional<NodeColumn<Node>> numbers{};     // the new one of each node, or kNoNode; merge_ids() fills it
};

// With all spare memory.
MergeInput trim(Context& context, const Graph& graph, const Trimming& trimming);

}  // namespace graphmill
