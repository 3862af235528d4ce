// Hop distance from the nearest source. A node sends in the round after its distance falls, which in dense rounds is
// once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "graphmill/distance_bound.hpp"

namespace graphmill {

struct Bfs {
  using State = Hops;
  using Message = Hops;
  static constexpr Hops kNothing = std::numeric_limits<Hops>::max();
  static constexpr bool kBroadcasts = true;
  static constexpr bool kIgnoresOrdinals = true;

  DistanceBound* bound = nullptr;

  static Activity start(Hops& hops, const Vertex& vertex) {
    hops = vertex.source ? 0 : kNothing;
    return active_if(vertex.source);
  }
  static double offer(double hops, const Edges& /*out*/, std::size_t /*i*/) { return hops + 1; }
  void map(Hops hops, const Edges& out, auto& emit) const {
    if (hops < bound->limit()) emit(out, hops + 1);
  }
  static Hops combine(Hops a, Hops b) { return std::min(a, b); }
  static bool accepts(Hops hops, Hops offered) { return offered < hops; }
  Activity reduce(Hops& hops, Hops offered, Round& round) const {
    bound->note(round.node(), offered);
    return lower(hops, offered);
  }
  static double priority(Hops hops) { return hops; }
};

}  // namespace graphmill
