// A maximal independent set of the simple undirected view: the one that results from taking the nodes in a seeded order
// and keeping each that has no neighbour kept already.
//
// Luby's rounds find it without going in order. A node joins once its priority beats those of all its undecided
// neighbours, and leaves once it receives from a member. The rounds grow with the logarithm of the nodes, and soon
// touch few of them.
#include <algorithm>

#include "graphmill/analysis.hpp"
#include "graphmill/scramble.hpp"

namespace graphmill {
namespace {

struct Luby {
  using Priority = std::uint32_t;
  using State = Priority;
  using Message = Priority;
  static constexpr Priority kOut = 0;
  // A node that draws this priority beats every other, and so is rightly a member from the start.
  static constexpr Priority kMember = ~Priority{0};
  static constexpr Priority kNothing = kOut;
  static constexpr bool kEveryNode = true;

  std::uint64_t seed;

  // Both steps are one to one and keep 0 for 0, so no two priorities are equal and none is kOut.
  Activity start(Priority& priority, const Vertex& vertex) const {
    priority = scramble(scramble(static_cast<Priority>(vertex.ordinal) + 1) * (scramble_seed(seed) | 1));
    return Activity::active;
  }
  static void map(Priority priority, const Edges& out, auto& emit) { emit(out, priority); }
  static Priority combine(Priority a, Priority b) { return std::max(a, b); }
  // A node receives its own priority only by a self-loop, which does not count.
  static Activity reduce(Priority& priority, Priority received) {
    if (priority == kOut || priority == kMember) return Activity::idle;
    if (received == kMember) {
      priority = kOut;
    } else if (received <= priority) {
      priority = kMember;
    }
    return active_if(priority != kOut);
  }
};

}  // namespace

auto fields_of(const MisOptions& o) { return std::tie(o.seed); }

Stats mis(const Graph& graph, const MisOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("mis", graph, options, settings);
  NodeColumn<Luby::Priority> priorities(job);
  job.run(Luby{options.seed}, job.routes(Direction::both), priorities);
  const auto member = [](Luby::Priority priority) -> std::uint64_t { return priority == Luby::kMember ? 1 : 0; };
  job.summarise("members", priorities.fold(member, std::plus{}));
  job.write(priorities, {"member"}, rows, member);
  return job.finish();
}

}  // namespace graphmill
