// Representatives, greedily: by falling degree in the simple undirected view, with seeded ties, a node that has no
// representative beside it becomes one. Each other node goes to the first one beside it.
//
// Luby's rounds find them without going in order, as in mis.cpp. A node is chosen once it comes before all its
// undecided neighbours. Those then keep the first chosen node that they ever receive from.
#include <bit>

#include "graphmill/analysis.hpp"
#include "graphmill/learning.hpp"
#include "graphmill/scramble.hpp"

namespace graphmill {
namespace {

// A node's turn. The greatest comes first, and the last member counts most.
struct Turn {
  std::uint32_t tie;          // its ordinal, scrambled
  std::uint32_t degree : 31;  // plus 1, so that no turn is all zero
  std::uint32_t chosen : 1;

  friend bool operator<(Turn a, Turn b) { return std::bit_cast<std::uint64_t>(a) < std::bit_cast<std::uint64_t>(b); }
};

struct GreedyCover {
  using State = Turn;  // its own while it is undecided, and then its representative's
  using Message = Turn;
  static constexpr Turn kNothing{};
  static constexpr std::uint32_t kLargestDegree = (1U << 31U) - 2;

  std::uint32_t key;

  Activity start(Turn& turn, const Vertex& vertex) const {
    turn.tie = scramble(scramble(static_cast<std::uint32_t>(vertex.ordinal)) ^ key);
    return Activity::active;
  }
  [[nodiscard]] Ordinal node_of(Turn turn) const { return Ordinal{unscramble(unscramble(turn.tie) ^ key)}; }

  // A node sends to itself too: first to learn its degree, and then so that it hears something when no neighbour is
  // left.
  static void map(Turn turn, const Edges& out, auto& emit, Round& round) {
    if (round.number() == 1) {
      turn.degree = std::min<std::uint64_t>(out.degree, kLargestDegree) + 1;
    } else {
      emit(out, turn);
    }
    if (out.first) emit(out.source, turn);
  }
  static Turn combine(Turn a, Turn b) { return std::max(a, b); }
  static Activity reduce(Turn& turn, Turn first, Round& round) {
    if (round.number() == 1 || first.chosen != 0 || turn.chosen != 0) {
      turn = std::max(turn, first);
      return active_if(round.number() == 1);
    }
    turn.chosen = turn < first ? 0 : 1;
    return Activity::active;
  }
};

}  // namespace

auto fields_of(const CoverOptions& o) { return std::tie(o.seed); }

Stats cover(const Graph& graph, const CoverOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("cover", graph, options, settings);
  const GreedyCover program{scramble_seed(options.seed)};
  const Routes simple = job.simple_routes();
  NodeColumn<Turn> turns(job);
  job.run(program, simple, turns);
  const auto is_representative = [&](Turn turn, Vertex vertex) -> std::uint64_t {
    return program.node_of(turn) == vertex.ordinal ? 1 : 0;
  };
  job.summarise("representatives", turns.fold(is_representative, std::plus{}));
  job.write(turns, {"representative"}, rows, [&](Turn turn) { return program.node_of(turn); });
  return job.finish();
}

}  // namespace graphmill
