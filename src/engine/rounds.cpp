#include "engine/rounds.hpp"

#include <algorithm>
#include <optional>

#include "engine/bulk_rounds.hpp"
#include "engine/thin_rounds.hpp"

namespace graphmill {
namespace {

// Tells when a search has become long and thin. A frontier that is small only because it has just begun, or is about to
// end, is better left to bulk rounds.
class FrontierWatch {
 public:
  explicit FrontierWatch(std::uint64_t widest) : widest_(widest) {}

  // Call before each bulk round.
  bool is_thin(std::uint64_t active) {
    const bool growing = 2 * active > 3 * most_active_;
    const bool collapsing = last_active_ > kFewActive && 4 * active < last_active_;
    const bool steady = !growing && !collapsing;
    most_active_ = std::max(most_active_, active);
    steady_rounds_ = steady ? steady_rounds_ + 1 : 0;
    last_active_ = active;
    if (steady_rounds_ < patience_ * (active <= widest_ ? 1 : kWidePatience)) return false;
    // If the search comes back to bulk rounds, it waits longer before it tries again.
    steady_rounds_ = 0;
    patience_ = std::min(2 * patience_, kMostPatience);
    return true;
  }

 private:
  static constexpr std::uint64_t kMostPatience = 64;
  // Among so few nodes, any change is chance.
  static constexpr std::uint64_t kFewActive = 64;
  // A wide frontier is given this many times as long to end by itself.
  static constexpr std::uint64_t kWidePatience = 8;
  std::uint64_t widest_;
  std::uint64_t last_active_ = 0;
  std::uint64_t most_active_ = 0;
  std::uint64_t steady_rounds_ = 0;
  std::uint64_t patience_ = 3;
};

// Tells when a search has read too many blocks and pages for the sake of too few nodes, or corrected too many nodes.
class WasteWatch {
 public:
  WasteWatch(const Routes& routes, const NodeFile& states, std::uint64_t passes)
      : nodes_a_read_(std::max(states.page_capacity() / kReadsAPage, 1U)), unheard_(states.nodes()) {
    std::uint64_t blocks = states.pages();
    for (const auto& view : routes) blocks += view->blocks();
    a_pass_ = std::max(blocks, kFewestBlocks) * nodes_a_read_;
    limit_ = passes == kNoRoundLimit ? passes : passes * a_pass_;
  }

  void note(std::uint64_t reads, std::uint64_t speakers) {
    waste_ += reads * nodes_a_read_;
    waste_ -= std::min(waste_, speakers);
    scattered_ = scattered_ || waste_ > kPassesByPatches * a_pass_;
  }
  // Where pages are patches, thin rounds let each node speak about once. Where they hold scattered runs of neighbours,
  // each read serves many nodes, but mostly to correct them. So speakers beyond the number of nodes are waste too.
  void note_thin(std::uint64_t reads, std::uint64_t speakers) {
    const std::uint64_t first_timers = std::min(speakers, unheard_);
    unheard_ -= first_timers;
    waste_ += speakers - first_timers;
    note(reads, first_timers);
  }
  [[nodiscard]] bool is_over() const { return waste_ > limit_; }
  // Whether pages have turned out not to be patches.
  [[nodiscard]] bool is_scattered() const { return scattered_; }
  // Forgets all waste but what showed that. One round of misses can waste many passes. What is left is still over
  // the limit of a search that has a clustered view to move to (long_search.cpp).
  void forgive() { waste_ = std::min(waste_, kPassesByPatches * a_pass_ + 1); }

 private:
  // A read has paid if it serves this fraction of a page's nodes.
  static constexpr std::uint32_t kReadsAPage = 64;
  // On a graph of fewer, no search takes long enough to be worth another plan.
  static constexpr std::uint64_t kFewestBlocks = 64;
  std::uint64_t nodes_a_read_;
  std::uint64_t unheard_;
  std::uint64_t a_pass_;
  std::uint64_t limit_;
  std::uint64_t waste_ = 0;
  bool scattered_ = false;
};

// Nodes speak one at a time, so on several ranks each step could cost an exchange. The first rank does it alone.
void run_thin_rounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
                     WasteWatch& waste) {
  job.run_alone(states, totals, [&] {
    ThinRounds thin(job, kernel, routes, states, totals, !waste.is_scattered());
    const auto should_hold_all = [&] { return thin.could_hold_all() && waste.is_scattered(); };
    const auto goes_on = [&] { return thin.can_go_on() && !waste.is_over() && !should_hold_all(); };
    while (goes_on() && !job.awaits_checkpoint(states)) {
      const RoundStats stats = thin.run();
      waste.note_thin(thin.reads(), stats.active);
      job.end_round(stats, [&] { thin.settle(); });
    }
    thin.settle();
    if (should_hold_all()) waste.forgive();
    return !goes_on();
  });
  waste = states.ranks().of_first(waste);
}

}  // namespace

void run_kernel_rounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
                       std::uint64_t max_rounds, std::uint64_t wasted_passes,
                       const std::function<void()>& after_round) {
  // How far a thin round gets depends on the memory, so nothing that decides the result may count on it.
  const bool may_go_thin = kernel.shape().has_priority && max_rounds == kNoRoundLimit;
  FrontierWatch watch(states.ranks().of_first(ThinRounds::widest_start(job.context())));
  WasteWatch waste(routes, states, wasted_passes);
  std::optional<BulkRounds> bulk;
  while (totals.rounds < max_rounds && !kernel.done(totals) && !waste.is_over() && !job.awaits_checkpoint(states)) {
    const std::uint64_t active = states.active();
    if (active == 0) return;
    if (may_go_thin && watch.is_thin(active)) {
      bulk.reset();
      run_thin_rounds(job, kernel, routes, states, totals, waste);
    } else {
      if (!bulk) bulk.emplace(job, kernel, routes, states);
      const RoundStats stats = bulk->run(totals);
      waste.note(bulk->reads(), active);
      job.end_round(stats);
    }
    if (after_round) after_round();
  }
}

}  // namespace graphmill
