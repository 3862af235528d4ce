// Rounds for a frontier that stays small, as on a road network or a chain, where bulk rounds would number thousands and
// each would read far more than it used. Nodes speak one at a time, least priority first. A message to a page in memory
// is reduced at once, so the search runs on through the pages that it holds before it reads another.
//
// With room for every page this is Dijkstra's algorithm. With less, some nodes speak again after a correction.
#pragma once

#include <deque>

#include "engine/block_cache.hpp"
#include "engine/page_cache.hpp"

namespace graphmill {

// It takes all spare memory. While it can go on, the node file and the totals are out of date until settle().
class ThinRounds final : detail::Outbox {
 public:
  // `by_patches` counts on neighbours sharing pages, and takes a large graph a part at a time even if all would fit.
  ThinRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
             bool by_patches);
  // A frontier up to this size is small. Ask while the memory is spare.
  static std::uint64_t widest_start(const Context& context);

  // Lets a fixed number of nodes speak, or fewer if it cannot go on.
  RoundStats run();
  // False once no node is active, or bulk rounds would do better.
  [[nodiscard]] bool can_go_on() const { return !outgrown_ && (queued_ > 0 || pages_.least_waiting()); }
  void settle();
  // Whether it holds only a part of a graph that would fit.
  [[nodiscard]] bool could_hold_all() const { return could_hold_all_; }
  // The blocks and pages that the last round read.
  [[nodiscard]] std::uint64_t reads() const { return misses_judged_ - misses_before_; }

 private:
  struct Queued {
    double priority;
    Node node;

    // Among equals, neighbours in the file go together.
    friend bool operator>(const Queued& a, const Queued& b) {
      return a.priority != b.priority ? a.priority > b.priority : a.node > b.node;
    }
  };

  void share_memory(bool by_patches);
  [[nodiscard]] Round fresh_round() const;
  void collect_counters();
  [[nodiscard]] bool wants_page() const;
  void load_page();
  bool speak_next();
  void make_room(detail::Bin& bin) override;
  bool reduce(const Page& page, Node target, const std::byte* message);
  void enqueue(const Page& page, Node node);
  void judge(bool spoke);
  [[nodiscard]] std::byte* state_of(const Page& page, Node node) const {
    return page.states + (node - page.first) * shape_.state_bytes;
  }

  Job* job_;
  const detail::Kernel* kernel_;
  detail::Shape shape_;
  Totals* totals_;
  Round round_;
  std::uint64_t steps_a_round_;
  Buffer<Queued> queue_;  // a heap; an entry is stale if its node is no longer active
  std::size_t queued_ = 0;
  Buffer<Node> sent_targets_;
  Buffer<std::byte> sent_messages_;
  detail::Bin bin_;
  PageCache pages_;
  std::deque<BlockCache> routes_;

  double priority_ = 0;  // of the node that speaks
  bool could_hold_all_ = false;
  bool outgrown_ = false;
  std::uint64_t many_open_ = 0;
  std::int64_t full_credit_ = 0;  // in steps
  std::int64_t credit_ = 0;
  std::uint64_t misses_judged_ = 0;
  std::uint64_t misses_before_ = 0;
};

}  // namespace graphmill
