// A graph made ready for matching: its simple undirected form between positions, with each node on one of two sides.
#pragma once

#include "engine/locality/locality_order.hpp"

namespace graphmill {

enum class MatchSide : std::uint16_t { unknown, left, right };

struct MatchState {
  Node mate = 0;
  MatchSide side = MatchSide::unknown;
  std::uint16_t untold = 0;  // 1 for a right node whose mate does not know it yet
};
using MatchTable = ArcTable<Node, MatchState>;

// No node has a mate yet. Unless the graph was imported with sides, the first node of each component is on the left.
// Throws InputError, naming a node on an odd cycle, if there is one.
void fill_with_sides(Job& job, MatchTable& table, LocalityOrder& order);

}  // namespace graphmill
