// Core numbers. A node's is the largest k such that it lies in a subgraph whose nodes all have at least k neighbours
// there, in the simple undirected view.
//
// The method is peeling, because each node then sends only once. At level k, nodes with k neighbours left are removed,
// which may bring others down to k. A count stops falling at the level, so it ends as the core number. The next level
// is the least count above this one. Hubs come first in the column and are peeled last, so most pages are finished
// early, and the hundreds of levels of a social graph neither read them nor send to them.
// With spare memory, one pass over the arcs serves many levels (kcore/in_place.hpp).

#include <algorithm>
#include <limits>

#include "analyses/kcore/in_place.hpp"
#include "engine/locality/long_search.hpp"
#include "engine/rounds.hpp"
#include "graphmill/analysis.hpp"

namespace graphmill {
namespace {

constexpr Core kNoCore = std::numeric_limits<Core>::max();

struct Peel {
  using State = Core;
  using Message = Core;  // neighbours lost
  static constexpr Core kNothing = 0;

  Core level = 0;
  Node end = 0;  // all nodes from here on are peeled already

  void map(Core /*left*/, Edges out, auto& emit) const {
    out.targets = {out.targets.begin(), std::lower_bound(out.targets.begin(), out.targets.end(), end)};
    emit(out, 1);
  }
  static Core combine(Core a, Core b) { return a + b; }
  Activity reduce(Core& left, Core lost) const {
    if (left <= level) return Activity::idle;
    left = std::max(left - lost, level);
    return active_if(left == level);
  }
  static double priority(Core /*left*/) { return 0; }
};

// Finds each level in turn, and remembers which pages are finished.
class CoreLevels {
 public:
  explicit CoreLevels(NodeFile& counts) : counts_(&counts), least_(counts.context().budget(), counts.pages()) {}

  // Raises `peel` to the next level and activates the nodes on it. Returns false if all are peeled.
  bool advance(Peel& peel) {
    survey(peel.level);
    const Core level = counts_->ranks().least(*std::min_element(least_.begin(), least_.end()));
    if (level == kNoCore) return false;
    peel = {.level = level};
    NodeEditor<Core> left(*counts_);
    for (std::uint32_t page = 0; page < least_.size(); ++page) {
      if (least_[page] != kNoCore) peel.end = end_of(page);
      if (least_[page] != level) continue;
      for (Node node = first_of(page); node < end_of(page); ++node) {
        if (left[node] == level) left.activate(node);
      }
    }
    left.finish();
    peel.end = counts_->ranks().greatest(peel.end);
    return true;
  }

 private:
  void survey(Core level) {
    NodeReader<Core> left(*counts_);
    for (std::uint32_t page = 0; page < least_.size(); ++page) {
      if (least_[page] == kNoCore) continue;
      Core least = kNoCore;
      for (const Core count : std::span(&left[first_of(page)], counts_->page_size(page))) {
        least = std::min(least, count > level ? count : kNoCore);
      }
      least_[page] = least;
    }
  }
  [[nodiscard]] Node first_of(std::uint32_t page) const { return page << counts_->page_bits(); }
  [[nodiscard]] Node end_of(std::uint32_t page) const { return first_of(page) + counts_->page_size(page); }

  NodeFile* counts_;
  Buffer<Core> least_;  // each page's least count above the level, or kNoCore if it has none
};

// Peels for as long as spare memory serves, and each pass ends a level or a few passes do.
void peel_levels_in_place(Analysis& job, Peel& peel, const Routes& simple, NodeColumn<Core>& counts) {
  constexpr unsigned kMostPassesALevel = 8;
  if (counts.file().is_clustered() || counts.file().partition_map() != nullptr) return;
  for (unsigned passes = 0; passes < kMostPassesALevel && counts.active() != 0;) {
    const Core level = peel.level;
    const auto stats = peel_in_place(job, counts, *simple[0], peel.level, peel.end);
    if (!stats) return;
    job.end_round(*stats);
    passes = peel.level == level ? passes + 1 : 0;
    if (counts.active() < simple[0]->blocks()) return;  // rounds read only the blocks of so few
  }
}

// A level that has not ended after a few rounds is a cascade, which memory follows faster for as long as that pays.
// One of only a few nodes at a time is better left to the engine's sparse rounds.
void peel_level(Job& job, const Peel& peel, const Routes& simple, NodeFile& counts, Totals& totals) {
  constexpr std::uint64_t kPlainRounds = 4;
  constexpr unsigned kMostCascades = 16;
  const std::uint64_t few = std::min<std::uint64_t>(job.nodes() / 1024, 64);
  const bool resumed_late = counts.is_clustered();
  if (!resumed_late) run_rounds(job, peel, simple, counts, totals, totals.rounds + kPlainRounds);
  // One of several ranks has too few of the arcs among the nodes that fall.
  const bool follows = !resumed_late && counts.partition_map() == nullptr;
  for (unsigned i = 0; i < kMostCascades && follows && counts.active() > few; ++i) {
    const std::uint64_t active = counts.active();
    const std::uint64_t more = follow_cascade(counts, *simple[0], peel.level, peel.end);
    run_rounds(job, peel, simple, counts, totals, totals.rounds + 1);
    if (2 * more < active) break;
  }
  run_search(job, Peel{.level = peel.level, .end = kNoNode}, simple, counts, totals);
}

}  // namespace

Stats kcore(const Graph& graph, const RowOptions& options, RowSink& rows, const Settings& settings) {
  Analysis job("kcore", graph, options, settings);
  const Routes simple = job.simple_routes();
  NodeColumn<Core> counts(job);
  Peel peel;
  Totals totals;
  if (!job.resume(counts, peel, totals)) {
    job.phase("degrees", "edges", simple[0]->arcs());
    job.update_from_edges(simple, {}, counts,
                          [](Core& left, const Edges& out) { left = static_cast<Core>(out.degree); });
  }
  CoreLevels levels(counts);
  do {
    peel_levels_in_place(job, peel, simple, counts);
    peel_level(job, peel, simple, counts, totals);
  } while (levels.advance(peel));

  job.summarise("largest_core", std::uint64_t{peel.level});
  job.write(counts, {"core"}, rows);
  return job.finish();
}

}  // namespace graphmill
