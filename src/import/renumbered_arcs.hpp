// Hands over a stored graph's arcs under other node numbers, on a graph of any size.
#pragma once

#include <type_traits>

#include "import/arc_join.hpp"

namespace graphmill {

// A visitor for ArcJoin. Take is called as take(worker, source, target, weight, time).
template <bool WithReals, class Take>
class Renumberer {
  struct Plain {
    Node node;
    Node source;
  };
  struct Full {
    Node node;
    Node source;
    double weight;
    double time;
  };

 public:
  using Value = Node;
  using Record = std::conditional_t<WithReals, Full, Plain>;

  explicit Renumberer(const Take& take) : take_(take) {}

  static bool make(Node source, const ArcBlock& block, std::uint32_t arc, Record& record) {
    record.node = block.targets[arc];
    record.source = source;
    if constexpr (WithReals) {
      record.weight = block.weight(arc);
      record.time = block.time(arc);
    }
    return source != kNoNode;
  }
  void take(unsigned worker, const Record& record, Node target) const {
    if (target == kNoNode) return;
    if constexpr (WithReals) {
      take_(worker, record.source, target, record.weight, record.time);
    } else {
      take_(worker, record.source, target, 1, 0);
    }
  }
  static void end_window(std::span<const Node> /*numbers*/) {}

 private:
  const Take& take_;
};

inline constexpr Wanted kAllColumns{.weights = true, .times = true};

// What renumber_arcs() takes besides its `memory`.
inline std::size_t renumbering_bytes(const Context& context, const Adjacency& view) {
  return ArcJoin<Renumberer<false, void (*)(unsigned, Node, Node, double, double)>>::bytes(context, view, kAllColumns);
}

// `numbers` has each node's new number, or kNoNode to leave out its arcs. All workers call take().
template <class Take>
void renumber_arcs(Context& context, const Adjacency& view, const ArcFilter& filter, const Spool<Node>& numbers,
                   std::size_t memory, const Take& take) {
  const auto run = [&](auto visitor) { ArcJoin(context, numbers, memory, visitor).run(view, filter, kAllColumns); };
  if (view.has(kWeights) || view.has(kTimes)) return run(Renumberer<true, Take>(take));
  run(Renumberer<false, Take>(take));
}

}  // namespace graphmill
