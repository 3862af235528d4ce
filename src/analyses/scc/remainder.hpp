// The part of a graph whose strong components are still unknown, as sorted lists of arcs in scratch.
#pragma once

#include <cstdint>
#include <memory>

#include "analyses/scc/marks.hpp"
#include "external/spool.hpp"
#include "graphmill/analysis.hpp"
#include "store/adjacency.hpp"

namespace graphmill::strong {

// An arc, as one of its ends lists it.
struct ListedArc {
  Node node;
  Node neighbour;

  friend bool operator==(ListedArc, ListedArc) = default;
};

// Nodes keep their numbers. There are no self-loops and no repeats, and both lists ascend.
struct Remainder {
  Spool<ListedArc> out;
  Spool<ListedArc> in;
  std::uint64_t sources = 0;  // nodes with an arc out

  auto saved_parts() { return std::tie(out, in, sources); }
};

// Takes half of the spare memory.
class RemainderBuilder {
 public:
  explicit RemainderBuilder(Context& context);
  // Arcs come as their targets list them, in ascending order.
  void add(ListedArc reversed);
  Remainder finish();

 private:
  Remainder remainder_;
  Sorter<ListedArc> forward_;
  ListedArc last_{};
};

// The arcs of `out` that join two open nodes of the same colour. No other arc lies in a component still to be found.
Remainder open_arcs(Analysis& job, const Routes& out, const NodeColumn<Mark>& marks);

// One of a remainder's lists as node records, for rounds to run on.
std::shared_ptr<const Adjacency> as_view(Context& context, const Spool<ListedArc>& arcs, std::uint64_t nodes);

}  // namespace graphmill::strong
