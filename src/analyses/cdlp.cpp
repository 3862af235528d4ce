// Communities by label propagation, as LDBC Graphalytics defines it. Each node starts with its own id as its label. In
// a round, all nodes at once take the commonest label among their neighbours, and the smallest of those that tie.
//
// Every edge votes at both its ends, so a two-way neighbour counts twice in a directed graph. A self-loop votes for the
// node's own label, and each repeat that the import kept has its vote.
//
// Votes cannot be combined on the way. The shuffle sorts them instead, so a hub's are counted in one pass, without a
// table.

#include <fmt/format.h>

#include "engine/rounds.hpp"
#include "passes/group_sizes.hpp"
#include "results/results.hpp"

namespace graphmill {
namespace {

struct LabelPropagation {
  using State = Ordinal;
  using Message = Ordinal;
  static constexpr std::size_t kChanged = 0;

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

void summarise_communities(Context& context, const NodeFile& labels) {
  std::uint64_t communities = 0;
  std::uint64_t largest = 0;
  for_each_group_size(labels, [&](std::uint64_t size) {
    ++communities;
    largest = std::max(largest, size);
  });
  context.summarise("communities", communities);
  context.summarise("largest_community", largest);
}

}  // namespace

Stats cdlp(const Graph& graph, const CdlpOptions& options, RowSink& rows, const Settings& settings) {
  Job job(graph, settings, fmt::format("cdlp {}", options.iterations));
  const Routes both_ways = routes(job, Direction::both);
  NodeFile labels(job.context(), job.nodes(), sizeof(Ordinal));
  Totals totals;
  if (!job.resume(labels, totals)) {
    sweep<Ordinal>(labels, &job.store(), [](Ordinal& label, const Vertex& vertex, Round& /*round*/) {
      label = vertex.ordinal;
      return Activity::active;
    });
  }
  run_rounds(job, LabelPropagation{}, both_ways, labels, totals, options.iterations);

  summarise_communities(job.context(), labels);
  write_node_rows(job.context(), job.store(), labels, one_column<Ordinal>("community"), options, rows);
  return job.finish();
}

}  // namespace graphmill
