#include "analyses/triangles/triangle_finder.hpp"

#include <algorithm>

namespace graphmill {

TriangleFinder::TriangleFinder(Budget& budget, const OrientedGraph& graph, std::size_t memory)
    : marks_(budget, std::min<std::size_t>(graph.size(), memory / sizeof(Mark))),
      credits_(budget, graph.longest_list()) {}

// The first `marked` of u's list are in marks_, and those from `first_v` on are held. Returns u's credit.
template <bool kArcs>
std::uint64_t TriangleFinder::close_wedges(const List& of_u, std::size_t marked, std::size_t first_v,
                                           const OrientedLists& held) {
  const auto arcs_at = [](const std::uint8_t* arcs, std::size_t i) -> std::uint32_t { return kArcs ? arcs[i] : 1; };
  Mark* const marks = marks_.data();
  const std::size_t markable = marks_.size();
  std::uint64_t u_credit = 0;
  for (std::size_t v = first_v; v < of_u.neighbours.size(); ++v) {
    if (v + 1 < of_u.neighbours.size()) __builtin_prefetch(held.neighbours + held.start(of_u.neighbours[v + 1]));
    const std::uint32_t w_credit = arcs_at(of_u.arcs, v);
    const std::size_t end = held.start(of_u.neighbours[v] + 1);
    std::size_t w = held.start(of_u.neighbours[v]);
    std::uint32_t v_credit = 0;
    for (; w < end && held.neighbours[w] < markable; ++w) {
      Mark& mark = marks[held.neighbours[w]];
      const std::uint32_t closes = kArcs ? (mark.arcs + 1) / 2 : mark.arcs;
      v_credit += mark.arcs;
      u_credit += closes * arcs_at(held.arcs, w);
      mark.credit += closes * w_credit;
    }
    for (std::size_t i = marked; i < v && w < end;) {
      const Position mine = of_u.neighbours[i];
      const Position theirs = held.neighbours[w];
      if (mine == theirs) {
        v_credit += arcs_at(of_u.arcs, i);
        u_credit += arcs_at(held.arcs, w);
        credits_[i] += w_credit;
      }
      i += mine <= theirs ? 1 : 0;
      w += theirs <= mine ? 1 : 0;
    }
    credits_[v] += v_credit;
  }
  return u_credit;
}

std::uint64_t TriangleFinder::find(const OrientedLists& streamed, const OrientedLists& held, NodeSums& credits,
                                   unsigned worker) {
  const auto count_below = [](std::span<const Position> positions, std::size_t bound) -> std::size_t {
    return std::lower_bound(positions.begin(), positions.end(), bound) - positions.begin();
  };
  std::uint64_t compared = 0;
  for (Position u = streamed.first; u < streamed.end; ++u) {
    const std::span<const Position> all = streamed.of(u);
    if (all.size() < 2 || all.back() < held.first || all[1] >= held.end) continue;
    const List list{all.first(count_below(all, held.end)),
                    streamed.arcs == nullptr ? nullptr : streamed.arcs + streamed.start(u)};
    if (list.neighbours.back() < held.first) continue;
    const std::size_t first_v = std::max<std::size_t>(1, count_below(list.neighbours, held.first));
    std::size_t marked = 0;
    for (; marked < list.neighbours.size() && list.neighbours[marked] < marks_.size(); ++marked) {
      marks_[list.neighbours[marked]].arcs = list.arcs == nullptr ? 1 : list.arcs[marked];
    }
    const std::uint64_t credit = list.arcs == nullptr ? close_wedges<false>(list, marked, first_v, held)
                                                      : close_wedges<true>(list, marked, first_v, held);
    if (credit != 0) credits.add_many(worker, u, credit);
    for (std::size_t i = 0; i < (credit == 0 ? marked : list.neighbours.size()); ++i) {
      std::uint32_t earned = std::exchange(credits_[i], 0);
      if (i < marked) earned += std::exchange(marks_[list.neighbours[i]], {}).credit;
      if (earned != 0) credits.add(worker, list.neighbours[i], earned);
    }
    compared += list.neighbours.size() - first_v;
  }
  return compared;
}

}  // namespace graphmill
