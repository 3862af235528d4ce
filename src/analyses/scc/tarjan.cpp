#include "analyses/scc/tarjan.hpp"

#include <algorithm>
#include <limits>

#include "analyses/scc/marks.hpp"
#include "engine/node_access.hpp"

namespace graphmill::strong {
namespace {

// The place of a node among those with arcs out. The others are components by themselves, and are left out.
using Place = std::uint32_t;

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
    for (Place root = 0; root < nodes_.size(); ++root) {
      if (visits_[root].order == 0) search_from(root);
    }
    NodeEditor<Mark> mark_of(marks);
    for (Place at = 0; at < nodes_.size(); ++at) mark_of[nodes_[at]].component = colour_of(nodes_[visits_[at].low]);
    mark_of.finish();
  }

 private:
  static constexpr std::uint32_t kClosed = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::uint32_t kStepsBetweenChecks = 4096;

  struct Visit {
    std::uint32_t next_arc;
    std::uint32_t end_arc;
    std::uint32_t order;  // from 1, in order of discovery; kClosed once its component is known
    std::uint32_t low;    // the least order that it leads back to; once closed, the place of its component's root
    Place parent;
  };
  static_assert(sizeof(Node) + sizeof(Visit) + sizeof(Place) == kBytesASource);

  void load(const Remainder& remainder) {
    std::uint32_t arc = 0;
    Place places = 0;
    for (auto arcs = remainder.out.read(); !arcs.empty(); arcs.pop()) {
      if (places == 0 || nodes_[places - 1] != high_half(arcs.front())) {
        nodes_[places] = high_half(arcs.front());
        visits_[places++].next_arc = arc;
      }
      targets_[arc++] = low_half(arcs.front());
      visits_[places - 1].end_arc = arc;
    }
    // An arc to a node without a place becomes a self-loop, which changes nothing.
    for (Place at = 0; at < places; ++at) {
      if (at % kStepsBetweenChecks == 0) context_->check();
      for (arc = visits_[at].next_arc; arc < visits_[at].end_arc; ++arc) {
        const Node* found = std::lower_bound(nodes_.begin(), nodes_.end(), targets_[arc]);
        targets_[arc] = found != nodes_.end() && *found == targets_[arc] ? found - nodes_.begin() : at;
      }
    }
  }

  // The parents stand in for the call stack.
  void search_from(Place root) {
    discover(root, root);
    for (Place at = root; visits_[root].order != kClosed;) {
      Visit& visit = visits_[at];
      if (visit.next_arc < visit.end_arc) {
        const Place target = targets_[visit.next_arc++];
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

  void discover(Place place, Place parent) {
    if (discovered_ % kStepsBetweenChecks == 0) context_->check();
    visits_[place].order = visits_[place].low = ++discovered_;
    visits_[place].parent = parent;
    stack_[stacked_++] = place;
  }

  void close(Place root) {
    do {
      Visit& member = visits_[stack_[--stacked_]];
      member.order = kClosed;
      member.low = root;
    } while (stack_[stacked_] != root);
  }

  Context* context_;
  Buffer<Node> nodes_;
  Buffer<Visit> visits_;
  Buffer<Place> stack_;
  Buffer<Place> targets_;
  std::uint32_t stacked_ = 0;
  std::uint32_t discovered_ = 0;
};

}  // namespace

std::uint64_t tarjan_bytes(const Remainder& remainder) {
  return Tarjan::kBytesASource * remainder.sources + sizeof(Place) * remainder.out.size();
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
