// Shrinks a thin graph without changing who reaches whom. A node of low degree is taken out, and each of its
// in-neighbours gets an arc to each of its out-neighbours. A third of a chain goes at once, so its length hardly
// matters. Afterwards, such a node belongs to the one component that both leads to it and is led to by it, or else is
// alone.
#pragma once

#include <cstdint>
#include <vector>

#include "analyses/scc/remainder.hpp"

namespace graphmill::strong {

class Bypasses {
 public:
  explicit Bypasses(Context& context) : context_(&context) {}

  // Bypasses many nodes, no two of them neighbours. If that would gain little, it changes nothing and returns false.
  bool shrink(Remainder& remainder);

  [[nodiscard]] bool empty() const { return layers_.empty(); }
  // Marks the nodes that the last shrink() took out, and forgets them. The components of what it left must be known.
  void restore(NodeFile& marks);

  void save(CheckpointWriter& out) const;
  void load(CheckpointReader& in);

 private:
  Context* context_;
  // For each shrink(), the arcs of the nodes taken out: (neighbour, node) in `high`, and the direction in `low`.
  // Each shrinks the remainder by a fixed factor, so there are few.
  std::vector<Spool<WideKey>> layers_;
};

}  // namespace graphmill::strong
