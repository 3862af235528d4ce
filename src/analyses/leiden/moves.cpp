#include "analyses/leiden/moves.hpp"

#include "graphmill/fixed.hpp"
#include "passes/scramble.hpp"

namespace graphmill::communities {
namespace {

// Each batch costs a pass over the vertices. Smaller batches decide on fresher places, which matters most where
// vertices are few and heavy.
std::uint32_t batches_for(const Level& level) {
  constexpr std::uint64_t kFewestBatches = 4;
  constexpr std::uint64_t kMostBatches = 16;
  constexpr std::uint64_t kCheapVertices = 1 << 18;
  const std::uint64_t affordable = (kCheapVertices + level.arcs() / 8) / level.vertices();
  return std::min<std::uint32_t>(level.stripes(), std::clamp(affordable, kFewestBatches, kMostBatches));
}

class Batch {
 public:
  Batch(Level& level, const Stripes& stripes, Movers movers, double resolution, Context& context)
      : level_(&level),
        stripes_(stripes),
        movers_(movers),
        resolution_(resolution),
        gains_(context.threads()),
        moves_(context, level.memory().sort_bytes(context, level.vertices()), context.threads()) {}

  Moved run(Places& places) {
    level_->visit(stripes_, places, [&](const Visit& at) { decide(at); });
    Fixed gain;
    for (const Gain& part : gains_) gain = gain + part.sum;
    return {apply(places), gain.real()};
  }

 private:
  struct alignas(64) Gain {
    Fixed sum;
  };

  // Two vertices that move at once must not trade places, nor one join a group that its founder is leaving. So a
  // founder that is joined stays, and a lone vertex joins only lesser founders in its batch: then somebody moves.
  [[nodiscard]] bool may_leave(Node founder) const { return stripes_[level_->stripe_of(founder)]; }

  void decide(const Visit& at) {
    const bool alone = at.place.total == at.degree;
    if (movers_ == Movers::lone && !alone) return at.ties->drain([](const Place& /*other*/, Weight /*weight*/) {});
    const auto whole = static_cast<double>(level_->weight());
    const double penalty = resolution_ * (static_cast<double>(at.degree) / whole);
    const auto worth = [&](Weight tie, Weight total) {
      return static_cast<double>(static_cast<std::int64_t>(tie)) -
             penalty * static_cast<double>(static_cast<std::int64_t>(total));
    };
    Weight own_tie = 0;
    Node best = kNoNode;
    double most = -std::numeric_limits<double>::infinity();
    at.ties->drain([&](const Place& other, Weight tie) {
      if (other.group == at.place.group) {
        own_tie = tie;
        return;
      }
      const double offer = worth(tie, other.total);
      if (offer < most || (offer == most && other.group > best) || other.bound != at.place.bound) return;
      if (alone && other.group > at.vertex && may_leave(other.group)) return;
      best = other.group;
      most = offer;
    });
    const double gain = most - worth(own_tie, at.place.total - at.degree);
    if (!(gain > 0)) return;
    gains_[at.worker].sum = gains_[at.worker].sum + Fixed(std::min(2 * gain / whole, 1.0));
    moves_.push(join_halves(at.vertex, best), at.worker);
    if (may_leave(best)) moves_.push(join_halves(best, kNoNode), at.worker);
  }

  // A vertex's own move sorts before the marks of those that join it.
  std::uint64_t apply(Places& places) {
    std::uint64_t moved = 0;
    NodeEditor<Place> editor(places);
    for (moves_.sort(); !moves_.empty();) {
      const Node vertex = high_half(moves_.front());
      const Node group = low_half(moves_.front());
      moves_.pop();
      const bool joined = !moves_.empty() && high_half(moves_.front()) == vertex;
      if (group == kNoNode || (joined && editor[vertex].group == vertex)) continue;
      editor[vertex].group = group;
      ++moved;
    }
    editor.finish();
    return moved;
  }

  Level* level_;
  Stripes stripes_;
  Movers movers_;
  double resolution_;
  std::vector<Gain> gains_;
  Sorter<std::uint64_t> moves_;  // (vertex, its new group), and (founder, kNoNode) where one is joined
};

}  // namespace

Moved move_vertices(Level& level, Places& places, Movers movers, double resolution, std::uint64_t seed) {
  Moved all;
  const std::uint32_t batches = batches_for(level);
  for (std::uint32_t batch = 0; batch < batches; ++batch) {
    Stripes stripes;
    for (std::uint32_t i = batch; i < level.stripes(); i += batches) stripes.set(shuffled(i, level.stripes(), seed));
    const Moved moved = Batch(level, stripes, movers, resolution, places.context()).run(places);
    if (moved.vertices == 0) continue;
    level.add_up_groups(places);
    all = {all.vertices + moved.vertices, all.gain + moved.gain};
  }
  return all;
}

}  // namespace graphmill::communities
