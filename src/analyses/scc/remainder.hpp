// The part of a graph whose strong components are still unknown, as sorted lists of arcs in scratch.
#pragma once

#include <cstdint>
#include <memory>

#include "engine/node_file.hpp"
#include "sort/sorter.hpp"
#include "sort/spool.hpp"
#include "store/adjacency.hpp"

namespace graphmill::strong {

// Two 32-bit values, from join_halves().
using Pair = std::uint64_t;

// Nodes keep their numbers. There are no self-loops and no repeats.
struct Remainder {
  Spool<Pair> out;            // (source, target), ascending
  Spool<Pair> in;             // (target, source), ascending
  std::uint64_t sources = 0;  // nodes with an arc out

  void save(CheckpointWriter& writer) const;
  static Remainder load(Context& context, CheckpointReader& reader);
};

// Takes half of the spare memory.
class RemainderBuilder {
 public:
  explicit RemainderBuilder(Context& context);
  // Arcs come as (target, source), in ascending order.
  void add(Pair reversed);
  Remainder finish();

 private:
  Remainder remainder_;
  Sorter<Pair> forward_;
  Pair last_ = 0;
};

// The arcs of `view` that join two open nodes of the same colour. No other arc lies in a component still to be found.
Remainder open_arcs(Context& context, const Adjacency& view, const NodeFile& marks);

// One of a remainder's lists as node records, for rounds to run on.
std::shared_ptr<const Adjacency> as_view(Context& context, const Spool<Pair>& arcs, std::uint64_t nodes);

}  // namespace graphmill::strong
