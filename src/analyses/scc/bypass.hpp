// Shrinks a thin graph without changing who reaches whom. A node of low degree is taken out, and each of its
// in-neighbours gets an arc to each of its out-neighbours. A third of a chain goes at once, so its length hardly
// matters. Afterwards, such a node belongs to the one component that both leads to it and is led to by it, or else is
// alone.
#pragma once

#include <cstdint>
#include <vector>

#include "analyses/scc/remainder.hpp"

namespace graphmill::strong {

enum class Side { leads_to_it, led_to_by_it };

// An arc of a node that was taken out.
struct Link {
  Node node;
  Node neighbour;
  Side side;  // of the neighbour
};

class Bypasses {
 public:
  explicit Bypasses(Analysis& job) : job_(&job) {}

  // Bypasses many nodes, no two of them neighbours. If that would gain little, it changes nothing and returns false.
  bool shrink(Remainder& remainder);

  [[nodiscard]] bool empty() const { return layers_.empty(); }
  // Marks the nodes that the last shrink() took out, and forgets them. The components of what it left must be known.
  void restore(NodeColumn<Mark>& marks);

  void save(CheckpointWriter& out) const;
  void load(CheckpointReader& in);

 private:
  Analysis* job_;
  // For each shrink(). Each shrinks the remainder by a fixed factor, so there are few.
  std::vector<Spool<Link>> layers_;
};

}  // namespace graphmill::strong
