// What the rounds so far say of a search, and so of the kind of round that should come next.
#pragma once

#include <algorithm>

#include "engine/rounds.hpp"

namespace graphmill {

// Tells when a search has become long and thin. A frontier that is small only because it has just begun, or is about to
// end, is better left to dense rounds.
class FrontierWatch {
 public:
  explicit FrontierWatch(std::uint64_t widest) : widest_(widest) {}

  // Call before each dense round.
  void note(std::uint64_t active) {
    const bool growing = 2 * active > 3 * most_active_;
    const bool collapsing = last_active_ > kFewActive && 4 * active < last_active_;
    const bool steady = !growing && !collapsing;
    ebbing_ = last_active_ > kFewActive && 3 * active < 2 * last_active_;
    most_active_ = std::max(most_active_, active);
    steady_rounds_ = steady ? steady_rounds_ + 1 : 0;
    last_active_ = active;
  }

  [[nodiscard]] bool is_steady() const { return steady_rounds_ >= kSteadyRounds; }

  bool turns_sparse() {
    if (ebbing_ || steady_rounds_ < patience_ * (last_active_ <= widest_ ? 1 : kWidePatience)) return false;
    // If the search comes back to dense rounds, it waits longer before it tries again.
    steady_rounds_ = 0;
    patience_ = std::min(2 * patience_, kMostPatience);
    return true;
  }

 private:
  static constexpr std::uint64_t kSteadyRounds = 2;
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
  bool ebbing_ = false;  // at this rate it ends in a few rounds, each of which reads in order
};

// Tells when a search has read too many blocks and pages for the sake of too few nodes, or corrected too many nodes.
class WasteWatch {
 public:
  WasteWatch(const Routes& routes, const NodeFile& states, std::uint64_t passes)
      : nodes_a_read_(std::max(states.page_capacity() / kReadsAPage, 1U)),
        nodes_(states.nodes()),
        unvisited_(states.nodes()) {
    std::uint64_t blocks = states.pages();
    for (const auto& view : routes) blocks += view->blocks();
    a_pass_ = std::max(blocks, kFewestBlocks) * nodes_a_read_;
    limit_ = passes == kNoRoundLimit ? passes : passes * a_pass_;
  }

  void note(std::uint64_t reads, std::uint64_t senders) {
    waste_ += reads * nodes_a_read_;
    waste_ -= std::min(waste_, senders);
    senders_ += senders;
    scattered_ = scattered_ || waste_ > kPassesWithLocality * a_pass_;
  }
  // Where pages hold neighbours, sparse rounds let each node send about once. Where they hold scattered runs of
  // neighbours, each read serves many nodes, but mostly to correct them. So senders beyond the number of nodes are
  // waste too.
  void note_sparse(std::uint64_t reads, std::uint64_t senders) {
    const std::uint64_t first_timers = std::min(senders, unvisited_);
    unvisited_ -= first_timers;
    waste_ += senders - first_timers;
    note(reads, first_timers);
  }
  // Rounds by pages stop by themselves when they keep correcting, but leave fewer nodes to be visited for the first
  // time.
  void note_tails(std::uint64_t reads, std::uint64_t senders) {
    unvisited_ -= std::min(senders, unvisited_);
    note(reads, senders);
  }

  // Another plan must also pay for itself on the nodes that are left, if they are as wasteful as those so far. Nodes
  // may send more than once, so a search that seems nearly over gets only so much longer, and none if they plainly do.
  [[nodiscard]] bool is_over() const {
    constexpr double kCostInLimits = 6;
    constexpr std::uint64_t kMostLimits = 4;
    if (waste_ <= limit_) return false;
    if (senders_ > nodes_) return true;
    const double left = static_cast<double>(nodes_ - std::min(nodes_, senders_)) / static_cast<double>(senders_ + 1);
    return static_cast<double>(waste_) * left > kCostInLimits * static_cast<double>(limit_) ||
           waste_ / kMostLimits > limit_;
  }
  // Whether pages have turned out not to hold neighbours.
  [[nodiscard]] bool is_scattered() const { return scattered_; }
  // Forgets all waste but what showed that. One round of misses can waste many passes. What is left is still over
  // the limit of a search that has a clustered view to move to (long_search.cpp).
  void forgive() { waste_ = std::min(waste_, kPassesWithLocality * a_pass_ + 1); }

 private:
  // A search that has wasted this many passes over the graph has shown that its ids have no locality.
  static constexpr std::uint64_t kPassesWithLocality = 4;
  // A read has paid if it serves this fraction of a page's nodes.
  static constexpr std::uint32_t kReadsAPage = 64;
  // On a graph of fewer, no search takes long enough to be worth another plan.
  static constexpr std::uint64_t kFewestBlocks = 64;
  std::uint64_t nodes_a_read_;
  std::uint64_t nodes_;
  std::uint64_t unvisited_;
  std::uint64_t senders_ = 0;
  std::uint64_t a_pass_;
  std::uint64_t limit_;
  std::uint64_t waste_ = 0;
  bool scattered_ = false;
};

}  // namespace graphmill
