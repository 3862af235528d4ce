// Vertex programs. In a round, every active node sends messages (map); each node that got any then updates its state
// (reduce), and is active in the next round if it says so. Rounds go on until no node is active or done() says stop.
//
// A program is a type with these members. Threads share it, and call them in no set order.
//
//   using State = ...;    trivially copyable, at most kMaxStateBytes; all zero bytes before start()
//   using Message = ...;
//   Activity start(State&, const Vertex& [, Round&]) const;
//   void map(const State&, const Edges& out, auto& emit [, Round&]) const;
//       emit(out, message) sends along every edge; emit(node, message) to any one node.
//
// With a combiner, a Message is like a State. combine() must give the same bytes in any order and grouping:
//   static Message combine(Message, Message);
//   static constexpr Message kNothing;    what combine() leaves unchanged; it counts as no message
//   Activity reduce(State&, Message [, Round&]) const;
// Without one, a Message is a number or an enum, or a plain struct, pair, tuple or array of them, of at most
// kMaxSortedBytes:
//   Activity reduce(State&, Messages<Message>& [, Round&]) const;
//
// Optional:
//   static constexpr bool kWeights = true;      map() reads weights; likewise kTimes
//   static constexpr bool kEveryNode = true;    reduce() is also called for nodes that got no message
//   bool done(const Totals&) const;             asked before each round
//   double change(const Totals&) const;         for RoundStats::change
//   Direction direction(std::uint64_t round) const;
//   double priority(const State&) const;
//       Promises that the final states are the same whenever active nodes send, as in a search. While few are active,
//       they then send one at a time, least priority first, and a long thin graph takes few rounds. Needs a combiner.
//       Where such rounds end depends on the memory. So counters run on over all rounds, and there is no done();
//       and a result should use neither Totals::rounds nor a counter of something that may happen more than once.
//   static constexpr bool kBroadcasts = true;
//   bool accepts(const State&, Message) const;    false only if reduce() would change nothing
//       With a priority, promises that map() only sends one message along all edges, the same for all nodes of one
//       priority, and that two of it combine to one. A wide round may then start from the nodes that accept it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <variant>

#include "graphmill/fixed.hpp"
#include "graphmill/types.hpp"

namespace graphmill {

inline constexpr std::size_t kMaxStateBytes = 256;
inline constexpr std::size_t kMaxSortedBytes = 28;  // a number under 4 bytes counts as 4

enum class Activity : bool { idle, active };

constexpr Activity active_if(bool condition) { return condition ? Activity::active : Activity::idle; }

// Keeps the lesser of the two, and is active if that is the offer.
template <class T>
constexpr Activity lower(T& value, const T& offer) {
  if (!(offer < value)) return Activity::idle;
  value = offer;
  return Activity::active;
}

struct Vertex {
  Node node = 0;
  Ordinal ordinal{};
  bool source = false;  // it is one of ProgramOptions::sources
};

// A node's edges. A hub's come in several parts, each with its own call of map(), and so do the two directions of
// Direction::both.
struct Edges {
  Node source = 0;
  std::span<const Node> targets;  // ascending
  std::uint64_t degree = 0;       // of all the parts in this direction together
  bool first = true;              // this is the node's first part in this round
  // A value for each target, if the program has kWeights or kTimes: 1 and 0 where the graph has no such column.
  const double* weights = nullptr;
  const double* times = nullptr;

  [[nodiscard]] std::size_t size() const { return targets.size(); }
  // 1 and 0 unless the graph has the column and the program asks for it, by kWeights or kTimes.
  [[nodiscard]] double weight(std::size_t i) const { return weights == nullptr ? 1 : weights[i]; }
  [[nodiscard]] double time(std::size_t i) const { return times == nullptr ? 0 : times[i]; }
};

inline constexpr std::size_t kCounters = 8;
using Counters = std::array<Fixed, kCounters>;

// Where a program stands between rounds.
struct Totals {
  std::uint64_t rounds = 0;  // done so far
  Counters counters{};       // of the last round, or of start() before the first
};

// The round in progress.
class Round {
 public:
  Round(std::uint64_t nodes, const Totals& before, const Counters& mapped)
      : nodes_(nodes), before_(&before), mapped_(&mapped) {}

  [[nodiscard]] std::uint64_t number() const { return before_->rounds + 1; }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  [[nodiscard]] Node node() const { return node_; }

  // Add to a counter. Each begins a round at 0, unless the program has a priority.
  void count(std::size_t counter, std::uint64_t amount = 1) { add(counter, Fixed::of_whole(amount)); }
  void add(std::size_t counter, double amount) { add(counter, Fixed(amount)); }
  void add(std::size_t counter, Fixed amount) { added_.at(counter) = added_.at(counter) + amount; }
  // A counter at the end of the last round; and, in reduce(), all that this round's map() added to it.
  [[nodiscard]] Fixed previous(std::size_t counter) const { return before_->counters.at(counter); }
  [[nodiscard]] Fixed mapped(std::size_t counter) const { return mapped_->at(counter); }

  // For the engine.
  void visit(Node node) { node_ = node; }
  [[nodiscard]] const Counters& added() const { return added_; }

 private:
  std::uint64_t nodes_;
  const Totals* before_;
  const Counters* mapped_;
  Node node_ = 0;
  Counters added_{};
};

}  // namespace graphmill
