// Communities by label propagation, as LDBC Graphalytics defines it. Each node starts with its own id as its label. In
// a round, all nodes at once take the commonest label among their neighbours, and the smallest of those that tie.
//
// Every edge votes at both its ends, so a two-way neighbour counts twice in a directed graph. A self-loop votes for the
// node's own label, and each repeat that the import kept has its vote.
//
// Votes cannot be combined on the way. The shuffle sorts them instead, so a hub's are counted in one pass, without a
// table.

#include "passes/analysis.hpp"
#include "passes/group_sizes.hpp"

namespace graphmill {
namespace {

struct LabelPropagation {
  using State = Ordinal;
  using Message = Ordinal;
  static constexpr std::size_t kChanged = 0;

  static Activity start(Ordinal& label, const Vertex& vertex) {
    label = vertex.ordinal;
    return Activity::active;
  }
  static void map(Ordinal label, const Edges& out, auto& emit) { emit(out, label); }

  static Activity reduce(Ordinal& label, Messages<Ordinal>& votes, Round& round) {
    Ordinal winner = label;
    std::uint64_t most = 0;
    while (!votes.empty()) {
      const Ordinal candidate = votes.front();
      std::uint64_t count = 0;
      for (; !votes.empty() && votes.front() == candidate; votes.pop()) ++count;
      if (count > most) {
        most = count;
        winner = candidate;
      }
    }
    if (winner != label) round.count(kChanged);
    label = winner;
    return Activity::active;
  }

  static bool done(const Totals& totals) { return totals.rounds > 0 && totals.counters[kChanged].whole() == 0; }
};

}  // namespace

auto fields_of(const CdlpOptions& o) { return std::tie(o.iterations); }

Stats cdlp(const Graph& graph, const CdlpOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("cdlp", graph, options, settings);
  States<Ordinal> labels(job);
  job.context().expect_rounds(options.iterations);
  job.run(LabelPropagation{}, routes(job, Direction::both), labels, options.iterations);
  summarise_communities(labels);
  job.write(labels, {"community"}, rows);
  return job.finish();
}

}  // namespace graphmill
