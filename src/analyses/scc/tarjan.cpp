#include "analyses/scc/tarjan.hpp"

#include <algorithm>
#include <limits>

#include "analyses/scc/marks.hpp"

namespace graphmill::strong {
namespace {

// The index of a node among those with arcs out. The others are components by themselves, and are left out.
using Index = std::uint32_t;

class Tarjan {
 public:
  static constexpr std::uint64_t kBytesASource = 28;

  Tarjan(Context& context, const Remainder& remainder)
      : context_(&context),
        nodes_(context.budget(), remainder.sources),
        visits_(context.budget(), remainder.sources),
        stack_(context.budget(), remainder.sources),
        targets_(context.budget(), remainder.out.size()) {
    load(remainder);
  }

  void run(NodeFile& marks) {
    for (Index root = 0; root < nodes_.size(); ++root) {
      if (visits_[root].order == 0) search_from(root);
    }
    NodeEditor<Mark> mark_of(marks);
    for (Index at = 0; at < nodes_.size(); ++at) mark_of[nodes_[at]].component = colour_of(nodes_[visits_[at].low]);
    mark_of.finish();
  }

 private:
  static constexpr std::uint32_t kClosed = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::uint32_t kStepsBetweenChecks = 4096;

  struct Visit {
    std::uint32_t next_arc;
    std::uint32_t end_arc;
    std::uint32_t order;  // from 1, in order of discovery; kClosed once its component is known
    std::uint32_t low;    // the least order that it leads back to; once closed, the index of its component's root
    Index parent;
  };
  static_assert(sizeof(Node) + sizeof(Visit) + sizeof(Index) == kBytesASource);

  void load(const Remainder& remainder) {
    std::uint32_t arc = 0;
    Index indices = 0;
    for (auto arcs = remainder.out.read(); !arcs.empty(); arcs.pop()) {
      if (indices == 0 || nodes_[indices - 1] != arcs.front().node) {
        nodes_[indices] = arcs.front().node;
        visits_[indices++].next_arc = arc;
      }
      targets_[arc++] = arcs.front().neighbour;
      visits_[indices - 1].end_arc = arc;
    }
    // An arc to a node without an index leads to kNoNode, and is not followed.
    context_->for_each((targets_.size() + kStepsBetweenChecks - 1) / kStepsBetweenChecks,
                       [&](unsigned /*worker*/, std::uint64_t task) {
                         const std::span<Index> rest = targets_.span().subspan(task * kStepsBetweenChecks);
                         for (Index& target : rest.first(std::min<std::size_t>(rest.size(), kStepsBetweenChecks))) {
                           const Node* found = std::lower_bound(nodes_.begin(), nodes_.end(), target);
                           target = found != nodes_.end() && *found == target ? found - nodes_.begin() : kNoNode;
                         }
                       });
  }

  // The parents stand in for the call stack.
  void search_from(Index root) {
    discover(root, root);
    for (Index at = root; visits_[root].order != kClosed;) {
      Visit& visit = visits_[at];
      if (visit.next_arc < visit.end_arc) {
        const Index target = targets_[visit.next_arc++];
        if (target == kNoNode) continue;
        if (visits_[target].order == 0) {
          discover(target, std::exchange(at, target));
        } else {
          visit.low = std::min(visit.low, visits_[target].order);
        }
        continue;
      }
      if (visit.low == visit.order) {
        close(at);
      } else {
        visits_[visit.parent].low = std::min(visits_[visit.parent].low, visit.low);
      }
      at = visit.parent;
    }
  }

  void discover(Index index, Index parent) {
    if (discovered_ % kStepsBetweenChecks == 0) context_->check();
    visits_[index].order = visits_[index].low = ++discovered_;
    visits_[index].parent = parent;
    stack_[stacked_++] = index;
  }

  void close(Index root) {
    do {
      Visit& member = visits_[stack_[--stacked_]];
      member.order = kClosed;
      member.low = root;
    } while (stack_[stacked_] != root);
  }

  Context* context_;
  Buffer<Node> nodes_;
  Buffer<Visit> visits_;
  Buffer<Index> stack_;
  Buffer<Index> targets_;
  std::uint32_t stacked_ = 0;
  std::uint32_t discovered_ = 0;
};

}  // namespace

std::uint64_t tarjan_bytes(const Remainder& remainder) {
  return Tarjan::kBytesASource * remainder.sources + sizeof(Index) * remainder.out.size();
}

bool finish_in_memory(Context& context, const Remainder& remainder, NodeFile& marks) {
  // A quarter is left for reading the arcs and writing the marks.
  const bool fits = tarjan_bytes(remainder) <= context.spare() / 4 * 3;
  if (!fits || remainder.out.size() > std::numeric_limits<std::uint32_t>::max()) return false;
  context.phase("search");
  Tarjan(context, remainder).run(marks);
  return true;
}

}  // namespace graphmill::strong
