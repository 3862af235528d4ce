// Communities by label propagation, as LDBC Graphalytics defines it. Each node starts with its own id as its label. In
// a round, all nodes at once take the commonest label among their neighbours, and the smallest of those that tie.
//
// Every edge votes at both its ends, so a two-way neighbour counts twice in a directed graph. A self-loop votes for the
// node's own label, and each repeat that the import kept has its vote.
//
// Votes cannot be combined on the way. The shuffle sorts them instead, so a hub's are counted in one pass, without a
// table. On most graphs one label soon has most of the votes. Those are not sent: they are the ones that a node misses.

#include "graphmill/analysis.hpp"

namespace graphmill {
namespace {

struct Voter {
  Ordinal label;
  std::uint32_t unused;  // padding would compress badly
  std::uint64_t votes;   // that it gets in every round, and casts; known from the first
};

struct LabelPropagation {
  using State = Voter;
  using Message = Ordinal;
  static constexpr bool kEveryNode = true;
  static constexpr std::size_t kChanged = 0;

  Ordinal unsent = kNoOrdinal;

  static Activity start(Voter& node, const Vertex& vertex) {
    node.label = vertex.ordinal;
    return Activity::active;
  }
  void map(const Voter& node, const Edges& out, auto& emit) const {
    if (node.label != unsent) emit(out, node.label);
  }

  Activity reduce(Voter& node, Messages<Ordinal>& votes, Round& round) const {
    Ordinal winner = node.label;
    std::uint64_t most = 0;
    std::uint64_t all = 0;
    const auto consider = [&](Ordinal candidate, std::uint64_t count) {
      all += count;
      if (count > most || (count == most && count > 0 && candidate < winner)) {
        most = count;
        winner = candidate;
      }
    };
    while (!votes.empty()) {
      const Ordinal candidate = votes.front();
      std::uint64_t count = 0;
      for (; !votes.empty() && votes.front() == candidate; votes.pop()) ++count;
      consider(candidate, count);
    }
    if (unsent != kNoOrdinal) consider(unsent, node.votes - all);
    if (winner != node.label) round.count(kChanged);
    node = {winner, 0, all};
    return Activity::active;
  }

  static bool done(const Totals& totals) { return totals.rounds > 0 && totals.counters[kChanged].whole() == 0; }
};

// The label with over half of the votes, by Boyer and Moore's method. If there is none, any will do.
Ordinal leading_label(const NodeColumn<Voter>& nodes) {
  struct Lead {
    Ordinal label = kNoOrdinal;
    std::uint64_t votes = 0;
  };
  const auto contest = [](Lead a, Lead b) {
    if (a.label != b.label && b.votes > a.votes) return Lead{b.label, b.votes - a.votes};
    return Lead{a.label, a.label == b.label ? a.votes + b.votes : a.votes - b.votes};
  };
  return nodes.fold([](const Voter& node) { return Lead{node.label, node.votes}; }, contest).label;
}

}  // namespace

auto fields_of(const CdlpOptions& o) { return std::tie(o.iterations); }

Stats cdlp(const Graph& graph, const CdlpOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("cdlp", graph, options, settings);
  const Routes both_ways = job.routes(Direction::both);
  NodeColumn<Voter> nodes(job);
  Totals totals;
  if (!job.resume(nodes, totals)) job.start(LabelPropagation{}, nodes);
  job.expect_rounds(options.iterations);
  job.trace(nodes, {kCommunities.one}, [](const Voter& node) { return node.label; });
  do {
    job.run_rounds(LabelPropagation{leading_label(nodes)}, both_ways, nodes, totals,
                   std::min(totals.rounds + 1, options.iterations));
  } while (totals.rounds < options.iterations && !LabelPropagation::done(totals));
  job.write_groups(nodes, {kCommunities.one, kCommunities.many, GroupLabel::key}, rows);
  return job.finish();
}

}  // namespace graphmill
