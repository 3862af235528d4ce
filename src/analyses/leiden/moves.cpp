#include "analyses/leiden/moves.hpp"

#include "graphmill/fixed.hpp"
#include "graphmill/scramble.hpp"

namespace graphmill::communities {
namespace {

// Each batch costs a pass over the vertices. Smaller batches decide on fresher assignments, which matters most where
// vertices are few and heavy.
std::uint32_t batches_for(const Level& level) {
  constexpr std::uint64_t kFewestBatches = 4;
  constexpr std::uint64_t kCheapVertices = 1 << 18;
  const std::uint64_t affordable = (kCheapVertices + level.arcs() / 8) / level.vertices();
  return std::min<std::uint32_t>(level.shards(), std::clamp<std::uint64_t>(affordable, kFewestBatches, kMostBatches));
}

class Batch {
 public:
  Batch(Level& level, const Shards& shards, Movers movers, double resolution)
      : level_(&level),
        shards_(shards),
        movers_(movers),
        resolution_(resolution),
        gains_(level.job().threads()),
        moves_(level.job(), level.memory().sort) {}

  Moved run(Assignments& assignments) {
    level_->visit(shards_, assignments, [&](const Visit& at) { decide(at); });
    Fixed gain;
    for (const Gain& part : gains_) gain = gain + part.sum;
    return {apply(assignments), gain.real()};
  }

 private:
  struct Move {
    Node vertex;
    Node group;  // kNoNode marks a representative that another vertex joins
  };
  struct alignas(64) Gain {
    Fixed sum;
  };

  // Two vertices that move at once must not trade groups, nor one join a group that its representative is leaving. So a
  // representative that is joined stays, and a lone vertex joins only lesser ones in its batch: then somebody moves.
  [[nodiscard]] bool may_leave(Node representative) const { return shards_[level_->shard_of(representative)]; }

  void decide(const Visit& at) {
    const bool alone = at.assignment.total == at.degree;
    if (movers_ == Movers::lone && !alone)
      return at.neighbours->drain([](const Assignment& /*other*/, Weight /*weight*/) {});
    const auto whole = static_cast<double>(level_->quality().weight);
    const double penalty = resolution_ * (static_cast<double>(at.degree) / whole);
    const auto worth = [&](Weight weight_to, Weight total) {
      return static_cast<double>(static_cast<std::int64_t>(weight_to)) -
             penalty * static_cast<double>(static_cast<std::int64_t>(total));
    };
    Weight own_weight = 0;
    Node best = kNoNode;
    double most = -std::numeric_limits<double>::infinity();
    at.neighbours->drain([&](const Assignment& other, Weight weight_to) {
      if (other.group == at.assignment.group) {
        own_weight = weight_to;
        return;
      }
      const double offer = worth(weight_to, other.total);
      if (offer < most || (offer == most && other.group > best) || other.bound != at.assignment.bound) return;
      if (alone && other.group > at.vertex && may_leave(other.group)) return;
      best = other.group;
      most = offer;
    });
    const double gain = most - worth(own_weight, at.assignment.total - at.degree);
    if (!(gain > 0)) return;
    gains_[at.worker].sum = gains_[at.worker].sum + Fixed(std::min(2 * gain / whole, 1.0));
    moves_.push({at.vertex, best}, at.worker);
    if (may_leave(best)) moves_.push({best, kNoNode}, at.worker);
  }

  // A vertex's own move sorts before the marks of those that join it.
  std::uint64_t apply(Assignments& assignments) {
    std::uint64_t moved = 0;
    NodeEditor<Assignment> editor(assignments);
    for (moves_.sort(); !moves_.empty();) {
      const auto [vertex, group] = moves_.take();
      const bool joined = !moves_.empty() && moves_.front().vertex == vertex;
      if (group == kNoNode || (joined && editor[vertex].group == vertex)) continue;
      editor[vertex].group = group;
      ++moved;
    }
    editor.finish();
    return moved;
  }

  Level* level_;
  Shards shards_;
  Movers movers_;
  double resolution_;
  std::vector<Gain> gains_;
  Sorter<Move> moves_;
};

}  // namespace

Moved move_vertices(Level& level, Assignments& assignments, Movers movers, double resolution, std::uint64_t seed) {
  Moved all;
  const std::uint32_t batches = batches_for(level);
  for (std::uint32_t batch = 0; batch < batches; ++batch) {
    Shards shards;
    for (std::uint32_t i = batch; i < level.shards(); i += batches) shards.set(shuffled(i, level.shards(), seed));
    const Moved moved = Batch(level, shards, movers, resolution).run(assignments);
    if (moved.vertices == 0) continue;
    level.add_up_groups(assignments);
    all = {all.vertices + moved.vertices, all.gain + moved.gain};
  }
  return all;
}

}  // namespace graphmill::communities
