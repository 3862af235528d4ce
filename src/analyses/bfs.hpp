// Hop distance from the nearest source. A node speaks in the round after its distance falls, which in bulk rounds is
// once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "passes/horizon.hpp"

namespace graphmill {

using Hops = std::uint32_t;

struct Bfs {
  using State = Hops;
  using Message = Hops;
  static constexpr Hops kNothing = std::numeric_limits<Hops>::max();
  static constexpr bool kIgnoresOrdinals = true;

  Horizon* horizon;

  static Activity start(Hops& hops, const Vertex& vertex) {
    hops = vertex.source ? 0 : kNothing;
    return active_if(vertex.source);
  }
  void map(Hops hops, const Edges& out, auto& emit) const {
    if (hops < horizon->limit()) emit(out, hops + 1);
  }
  static Hops combine(Hops a, Hops b) { return std::min(a, b); }
  Activity reduce(Hops& hops, Hops offered, Round& round) const {
    horizon->note(round.node(), offered);
    return lower(hops, offered);
  }
  static double priority(Hops hops) { return hops; }
};

}  // namespace graphmill
