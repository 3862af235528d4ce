// A maximal independent set of the simple undirected view: the one that results from taking the nodes in a seeded order
// and keeping each that has no neighbour kept already.
//
// Luby's rounds find it without going in order. A node joins once its lot beats those of all its undecided neighbours,
// and leaves once it hears from a member. The rounds grow with the logarithm of the nodes, and soon touch few of them.
#include <algorithm>

#include "passes/analysis.hpp"
#include "passes/scramble.hpp"

namespace graphmill {
namespace {

struct Luby {
  using Lot = std::uint32_t;
  using State = Lot;
  using Message = Lot;
  static constexpr Lot kOut = 0;
  // A node that draws this lot beats every other, and so is rightly a member from the start.
  static constexpr Lot kMember = ~Lot{0};
  static constexpr Lot kNothing = kOut;
  static constexpr bool kEveryNode = true;

  std::uint64_t seed;

  // Both steps are one to one and keep 0 for 0, so no two lots are equal and none is kOut.
  Activity start(Lot& lot, const Vertex& vertex) const {
    lot = scramble(scramble(static_cast<Lot>(vertex.ordinal) + 1) * (scramble_seed(seed) | 1));
    return Activity::active;
  }
  static void map(Lot lot, const Edges& out, auto& emit) { emit(out, lot); }
  static Lot combine(Lot a, Lot b) { return std::max(a, b); }
  // A node hears its own lot only by a self-loop, which does not count.
  static Activity reduce(Lot& lot, Lot heard) {
    if (lot == kOut || lot == kMember) return Activity::idle;
    if (heard == kMember) {
      lot = kOut;
    } else if (heard <= lot) {
      lot = kMember;
    }
    return active_if(lot != kOut);
  }
};

}  // namespace

auto fields_of(const MisOptions& o) { return std::tie(o.seed); }

Stats mis(const Graph& graph, const MisOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("mis", graph, options, settings);
  States<Luby::Lot> lots(job);
  job.run(Luby{options.seed}, routes(job, Direction::both), lots);
  const auto member = [](Luby::Lot lot) -> std::uint64_t { return lot == Luby::kMember ? 1 : 0; };
  job.summarise("members", lots.fold(member, std::plus{}));
  job.write(lots, {"member"}, rows, member);
  return job.finish();
}

}  // namespace graphmill
