// What the search for strong components knows of each node.
#pragma once

#include <cstdint>

#include "graphmill/scramble.hpp"
#include "graphmill/types.hpp"

namespace graphmill::strong {

// Names a node, and a component by any one of its nodes.
using Colour = std::uint32_t;
inline constexpr Colour kNoColour = 0;

// Colours are in no order that a graph would have by accident: sorted ones would make a chain take a search a node.
constexpr Colour colour_of(Node node) { return scramble(node + 1); }
constexpr Node node_of(Colour colour) { return unscramble(colour) - 1; }

// The component of a node that is on no cycle. No node has this number.
inline constexpr Colour kAlone = colour_of(kNoNode - 1);

struct Mark {
  std::uint32_t work;  // arcs left while trimming, and then a colour
  Colour component;

  [[nodiscard]] bool is_open() const { return component == kNoColour; }
  // Once all are found. A node that is still open has lost all its arcs, and is alone.
  [[nodiscard]] Colour final_component(Node node) const {
    return is_open() || component == kAlone ? colour_of(node) : component;
  }
};

}  // namespace graphmill::strong
