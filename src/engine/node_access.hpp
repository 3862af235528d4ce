// A pass over a node file whose states are known only by their leading member.
#pragma once

#include "external/page_io.hpp"
#include "graphmill/column.hpp"

namespace graphmill {

// Calls change(state, vertex) for every node, from all threads; it returns the node's new Activity. Vertex::source
// tells whether the node was active, and Vertex::ordinal is not set.
template <class State, class Change>
void sweep(NodeFile& file, const Change& change) {
  const auto visit = [&](unsigned /*worker*/, const detail::ZippedPage& page) {
    for (std::uint32_t i = 0; i < page.size; ++i) {
      auto& state = *reinterpret_cast<State*>(page.states + i * file.width());
      change(state, Vertex{page.first + i, kNoOrdinal, page.is_active(i)}) == Activity::active ? page.activate(i)
                                                                                               : page.deactivate(i);
    }
  };
  detail::sweep_pages(file, {.visit = visit});
}

}  // namespace graphmill
