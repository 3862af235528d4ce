// Rounds for a frontier that stays small, as on a road network or a chain, where dense rounds would number thousands
// and each would read far more than it used. Nodes send one at a time, least priority first. A message to a page in
// memory is reduced at once, so the search can run on through the pages that it holds before it reads another.
//
// With space for the pages along the front this is Dijkstra's algorithm. With less, some nodes send again after a
// correction.
#pragma once

#include <deque>

#include "engine/block_cache.hpp"
#include "engine/page_cache.hpp"

namespace graphmill {

// It takes all spare memory. While it can go on, the node file and the totals are out of date until settle().
class SparseRounds final : detail::Outbox {
 public:
  // `expects_locality` counts on neighbours sharing pages, and takes a large graph a part at a time even if all would
  // fit.
  SparseRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states, Totals& totals,
               bool expects_locality);
  // A frontier up to this size is small. Ask while the memory is spare.
  static std::uint64_t widest_start(const Context& context);

  // Lets a fixed number of nodes send, or fewer if it cannot go on.
  RoundStats run();
  // False once no node is active, or dense rounds would do better.
  [[nodiscard]] bool can_go_on() const {
    return !outgrown_ && !frontier_.queue.overflowed() && (frontier_.queue.size() > 0 || pages_.least_waiting());
  }
  void settle();
  // Whether it holds only a part of a graph that would fit.
  [[nodiscard]] bool could_hold_all() const { return could_hold_all_; }
  // The blocks and pages that the last round read.
  [[nodiscard]] std::uint64_t reads() const { return misses_judged_ - misses_before_; }

 private:
  void share_memory(bool expects_locality);
  [[nodiscard]] Round fresh_round() const;
  void collect_counters();
  [[nodiscard]] bool wants_page() const;
  void load_page();
  void fetch_ahead();
  bool map_next();
  void make_space(detail::Bin& bin) override;
  bool reduce(const Page& page, Node target, const std::byte* message);
  void judge(std::uint64_t senders);
  [[nodiscard]] std::byte* state_of(const Page& page, Node node) const {
    return page.states + (node - page.first) * shape_.state_bytes;
  }

  Job* job_;
  const detail::Kernel* kernel_;
  detail::Shape shape_;
  Totals* totals_;
  Round round_;
  std::uint64_t steps_a_round_;
  Buffer<detail::Queued> queue_;
  detail::Frontier frontier_;
  Buffer<Node> sent_targets_;
  Buffer<std::byte> sent_messages_;
  detail::Bin bin_;
  PageCache pages_;
  std::deque<BlockCache> routes_;

  double priority_ = 0;  // of the node that sends
  bool could_hold_all_ = false;
  bool fetches_ahead_ = false;
  bool outgrown_ = false;
  std::uint64_t many_open_ = 0;
  std::int64_t full_credit_ = 0;  // in steps
  std::int64_t credit_ = 0;
  std::uint64_t misses_judged_ = 0;
  std::uint64_t misses_before_ = 0;
};

}  // namespace graphmill
