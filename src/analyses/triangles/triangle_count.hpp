// The triangles at every node, for `triangles` and `lcc`.
#pragma once

#include <cstdint>
#include "engine/rounds.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill {

// What is counted among a node's distinct neighbours, itself left out.
enum class Links {
  edges,  // of the simple undirected view: the node's triangles
  arcs,   // distinct ones, so an undirected edge counts twice
};

struct Neighbourhood {
  std::uint64_t links;
  std::uint64_t neighbours;  // counted for Links::arcs only, and only where there are links
};

// A Neighbourhood for every node. It calls Job::resume, and the job must end no round afterwards.
NodeColumn<Neighbourhood> count_neighbourhoods(Job& job, Links links);

}  // namespace graphmill
