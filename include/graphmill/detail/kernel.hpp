// Not for users: what the engine knows of a vertex program. Calls are by the block or page, so that the program's own
// functions are inlined in the loops and the engine is compiled once.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>

#include "graphmill/detail/node_queue.hpp"
#include "graphmill/program.hpp"

namespace graphmill::detail {

struct Shape {
  std::size_t state_bytes = 0;
  std::size_t message_bytes = 0;  // without a combiner, those of its sort key
  bool weights = false;
  bool times = false;
  bool every_node = false;
  bool combines = false;
  bool has_priority = false;
  bool has_direction = false;
  bool broadcasts = false;
};

// The states of consecutive nodes, and a bit for each that is active.
struct Page {
  Node first = 0;
  std::uint32_t size = 0;
  std::byte* states = nullptr;
  std::uint64_t* active = nullptr;

  [[nodiscard]] bool is_active(std::uint32_t i) const { return ((active[i / 64] >> (i % 64)) & 1) != 0; }
  void activate(std::uint32_t i) const { active[i / 64] |= std::uint64_t{1} << (i % 64); }
  void deactivate(std::uint32_t i) const { active[i / 64] &= ~(std::uint64_t{1} << (i % 64)); }

  // The bits of the 64 nodes from `base`, less those outside the range from `begin` up to `end`.
  [[nodiscard]] std::uint64_t active_among(std::uint32_t base, std::uint32_t begin, std::uint32_t end) const {
    std::uint64_t bits = active[base / 64];
    if (base < begin) bits &= ~std::uint64_t{0} << (begin - base);
    if (end - base < 64) bits &= (std::uint64_t{1} << (end - base)) - 1;
    return bits;
  }

  [[nodiscard]] bool any_active(std::uint32_t begin, std::uint32_t end) const {
    for (std::uint32_t base = begin / 64 * 64; base < end; base += 64) {
      if (active_among(base, begin, end) != 0) return true;
    }
    return false;
  }

  template <class Visit>
  [[gnu::always_inline]] void for_each_active(std::uint32_t begin, std::uint32_t end, Visit visit) const {
    for (std::uint32_t base = begin / 64 * 64; base < end; base += 64) {
      for (std::uint64_t bits = active_among(base, begin, end); bits != 0; bits &= bits - 1) {
        visit(base + static_cast<std::uint32_t>(std::countr_zero(bits)));
      }
    }
  }
};

// A decoded block of node records. `targets` can be read for kLookahead items past its end.
struct Records {
  static constexpr std::uint32_t kLookahead = 32;

  Node first_node = 0;
  std::uint32_t nodes = 0;
  const std::uint32_t* starts = nullptr;
  const Node* targets = nullptr;
  const double* weights = nullptr;
  const double* times = nullptr;
  std::uint64_t hub_degree = 0;  // 0 unless the block is a part of a hub
  bool first = true;             // as Edges::first

  [[nodiscard]] Edges edges(Node node) const {
    const std::uint32_t begin = starts[node - first_node];
    const std::uint32_t size = starts[node - first_node + 1] - begin;
    return {.source = node,
            .targets = {targets + begin, size},
            .degree = hub_degree != 0 ? hub_degree : size,
            .first = first,
            .weights = weights == nullptr ? nullptr : weights + begin,
            .times = times == nullptr ? nullptr : times + begin};
  }
};

// Space for messages to one window of destinations.
struct Bin {
  Node* targets = nullptr;
  std::byte* messages = nullptr;
  std::uint32_t size = 0;
  std::uint32_t capacity = 0;

  // Returns where the message goes. A CPU cannot foresee the writes to hundreds of bins, so they are fetched ahead.
  [[gnu::always_inline]] std::byte* add(Node target, std::size_t message_bytes) {
    constexpr std::size_t kLineBytes = 64;
    Node* const place = targets + size;
    std::byte* const message = messages + size++ * message_bytes;
    __builtin_prefetch(place + kLineBytes / sizeof(Node), 1);
    __builtin_prefetch(message + kLineBytes, 1);
    *place = target;
    return message;
  }
};

inline constexpr unsigned kSpareSlots = 16;

// Where one thread's messages go: those to the hot prefix or to near nodes are combined in place, and the rest join
// their window's bin.
class Outbox {
 public:
  virtual ~Outbox() = default;
  // The block is about to be mapped, with a page that has this many active nodes.
  virtual void approach(const Records& /*records*/, std::uint32_t /*active*/) {}
  // Gives a full bin space again.
  virtual void make_space(Bin& bin) = 0;

  std::byte* hot = nullptr;
  Node hot_nodes = 0;
  // Before `hot` come kSpareSlots that stay clear, and before those a ring of slots. Its size is 0 or a power of
  // two, and a node's slot is its low bits.
  Node near_first = 0;
  Node near_nodes = 0;
  unsigned window_bits = 32;
  Bin* bins = nullptr;
  std::uint64_t sent = 0;
};

// Gives each target the place of its slot, counting from the start of the ring. A target without a slot gets a spare
// one, and a set bit in `slotless`. The arrays need space for a multiple of 64 targets.
void find_slots(const Outbox& outbox, const Node* targets, std::size_t count, std::uint32_t* places,
                std::uint64_t* slotless);

// Messages without a combiner, by destination and then by key.
class Feed {
 public:
  virtual ~Feed() = default;
  // Loads the next batch. After the last message comes one for kNoNode.
  virtual void refill() = 0;

  void pop() {
    if (++at == size) refill();
  }
  [[nodiscard]] Node target() const { return targets[at]; }

  const Node* targets = nullptr;
  const std::uint32_t* keys = nullptr;
  std::size_t at = 0;
  std::size_t size = 0;
};

// The active nodes of a search that takes one at a time, and the page whose nodes take their messages at once.
struct Frontier {
  Page page{};
  NodeQueue queue;
};

// The range of some nodes' priorities.
struct Priorities {
  double least = std::numeric_limits<double>::infinity();
  double greatest = -std::numeric_limits<double>::infinity();

  void operator|=(Priorities other) { *this = {std::min(least, other.least), std::max(greatest, other.greatest)}; }
};

class Kernel {
 public:
  virtual ~Kernel() = default;
  [[nodiscard]] virtual Shape shape() const = 0;
  [[nodiscard]] virtual bool done(const Totals& totals) const = 0;
  [[nodiscard]] virtual std::optional<double> change(const Totals& totals) const = 0;
  [[nodiscard]] virtual Direction direction(std::uint64_t round) const = 0;

  // Maps the active nodes that are in both the block and the page.
  virtual void map(const Records& records, const Page& page, Outbox& outbox, Round& round) const = 0;
  // Reduces a page. Nodes that are active stay so. With a combiner the messages are in `inbox`, a slot for each node,
  // which is left clear; without one they are in `feed`.
  virtual void reduce(const Page& page, std::byte* inbox, Feed* feed, Round& round) const = 0;

  // The rest need a combiner. A clear slot holds kNothing.
  virtual void clear(std::byte* slots, std::size_t count) const = 0;
  // Combines each message into the slot of its target, less `first`.
  virtual void fold(std::byte* slots, Node first, const Node* targets, const std::byte* messages,
                    std::size_t count) const = 0;
  // Combines `from` into `slots` and clears it. Returns whether it held any message.
  virtual bool absorb(std::byte* slots, std::byte* from, std::size_t count) const = 0;
  // Moves the messages in the slots of the nodes from `first` on to the outbox's bins.
  virtual void post(std::byte* slots, Node first, std::size_t count, Outbox& outbox) const = 0;

  // One node at a time, for programs with a priority.
  virtual void map_one(const std::byte* state, const Edges& edges, Frontier& frontier, Outbox& outbox,
                       Round& round) const = 0;
  virtual Activity reduce_one(std::byte* state, const std::byte* message, Round& round) const = 0;
  [[nodiscard]] virtual double priority(const std::byte* state) const = 0;
  // Of the active nodes.
  [[nodiscard]] virtual Priorities priorities(const Page& page) const = 0;

  // For programs with kBroadcasts. Gives what the page's first active node sends, or returns false if that is nothing.
  virtual bool broadcast(const Page& page, std::byte* message, Round round) const = 0;
  // Makes just those nodes active that accept the message.
  virtual void activate_accepting(const Page& page, const std::byte* message) const = 0;
};

}  // namespace graphmill::detail
