// A graph's edges as a result.
#pragma once

#include "graphmill/graph.hpp"

namespace graphmill {

// source, target [, weight] [, time], in the order of an export. An undirected edge comes once, the lesser id first.
Stats list_edges(const Graph& graph, RowSink& rows, const Settings& settings);

}  // namespace graphmill
