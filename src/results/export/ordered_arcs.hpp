// A graph's arcs in id order, so that equal graphs give equal exports however their nodes are numbered.
#pragma once

#include <memory>

#include "external/spool.hpp"
#include "store/store.hpp"

namespace graphmill {

struct OrderedArcs {
  // Its nodes are ordinals. It has each undirected edge from its lesser end, and perhaps from the other too.
  std::shared_ptr<const Adjacency> view;
  Spool<Ordinal> lone_nodes;  // those without edges, ascending
};

// `twice` makes sure of both ends.
enum class UndirectedEdges { once, twice };

OrderedArcs order_arcs(Context& context, const Store& store, UndirectedEdges undirected = UndirectedEdges::once);

}  // namespace graphmill
