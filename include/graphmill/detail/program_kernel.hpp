// Not for users: the loops that apply a vertex program to blocks and pages.
#pragma once

#include <algorithm>
#include <cstring>
#include <type_traits>

#include <concepts>
#include "graphmill/detail/emitter.hpp"
#include "graphmill/detail/kernel.hpp"
#include "graphmill/messages.hpp"

namespace graphmill::detail {

template <class Program>
concept WantsEveryNode = Program::kEveryNode;
template <class Program>
concept WantsWeights = Program::kWeights;
template <class Program>
concept WantsTimes = Program::kTimes;
template <class Program>
concept Broadcasts = Program::kBroadcasts;
template <class Program>
concept NamesPriority = requires { &Program::priority; };
template <class Program>
concept NamesDirection = requires { &Program::direction; };
template <class Program>
concept NamesDone = requires { &Program::done; };
template <class Program>
concept NamesChange = requires { &Program::change; };

// What a program reads in place of a column that the graph lacks. Each is as long as the largest part of a hub.
extern const double* const kUnitWeights;
extern const double* const kZeroTimes;

template <class Program>
Activity call_start(const Program& program, typename Program::State& state, const Vertex& vertex,
                    [[maybe_unused]] Round& round) {
  if constexpr (requires { program.start(state, vertex, round); }) {
    return program.start(state, vertex, round);
  } else {
    return program.start(state, vertex);
  }
}

template <class Program>
class ProgramKernel final : public Kernel {
  using State = typename Program::State;
  using Message = typename Program::Message;
  static constexpr bool kCombines = Combining<Program>;
  static constexpr bool kEveryNode = WantsEveryNode<Program>;
  static constexpr bool kHasPriority = requires(const Program& p, const State& state) { p.priority(state); };
  static constexpr bool kHasDirection = requires(const Program& p) { p.direction(std::uint64_t{1}); };
  static constexpr bool kHasDone = requires(const Program& p, const Totals& totals) { p.done(totals); };
  static constexpr bool kHasChange = requires(const Program& p, const Totals& totals) { p.change(totals); };

  // A member that is there but cannot be called would otherwise be passed over in silence.
  static_assert(kHasPriority || !NamesPriority<Program>, "priority() must be const, and take a const State&");
  static_assert(kHasDirection || !NamesDirection<Program>, "direction() must be const, and take the round's number");
  static_assert(kHasDone || !NamesDone<Program>, "done() must be const, and take a const Totals&");
  static_assert(kHasChange || !NamesChange<Program>, "change() must be const, and take a const Totals&");
  static_assert(std::is_trivially_copyable_v<State> && sizeof(State) <= kMaxStateBytes);
  static_assert(!kCombines || (std::is_trivially_copyable_v<Message> && sizeof(Message) <= kMaxStateBytes));
  static_assert(!kHasPriority || (kCombines && !kEveryNode && !kHasDirection && !kHasDone),
                "priority() needs combine(), and rules out kEveryNode, direction() and done()");
  static_assert(!Broadcasts<Program> || kHasPriority, "kBroadcasts needs priority()");

 public:
  explicit ProgramKernel(const Program& program) : program_(program) {}

  [[nodiscard]] Shape shape() const override {
    return {.state_bytes = sizeof(State),
            .message_bytes = message_bytes(),
            .weights = WantsWeights<Program>,
            .times = WantsTimes<Program>,
            .every_node = kEveryNode,
            .combines = kCombines,
            .has_priority = kHasPriority,
            .has_direction = kHasDirection,
            .broadcasts = Broadcasts<Program>};
  }

  [[nodiscard]] bool done(const Totals& totals) const override {
    if constexpr (kHasDone) return program_.done(totals);
    return false;
  }

  [[nodiscard]] std::optional<double> change(const Totals& totals) const override {
    if constexpr (kHasChange) return program_.change(totals);
    return std::nullopt;
  }

  [[nodiscard]] Direction direction([[maybe_unused]] std::uint64_t round) const override {
    if constexpr (kHasDirection) return program_.direction(round);
    return Direction::out;
  }

  // The loops work on copies, which no store through a pointer can alias.
  void map(const Records& shared_records, const Page& page, Outbox& outbox, Round& shared_round) const override {
    const Records records = shared_records;
    Round round = shared_round;
    Waiting<Message> waiting;
    Emitter<Program> emit(outbox, round.nodes(), {records.targets, records.starts[records.nodes]}, waiting);
    const auto* const states = reinterpret_cast<const State*>(page.states);
    const Node first = page.first;
    const std::uint32_t begin = std::max(records.first_node, first) - first;
    const std::uint32_t end = std::min(records.first_node + records.nodes - first, page.size);
    page.for_each_active(
        begin, end, [&](std::uint32_t i) __attribute__((always_inline)) {
          call_map(states[i], records.edges(first + i), emit, round);
        });
    emit.finish();
    shared_round = round;
  }

  void reduce(const Page& shared_page, [[maybe_unused]] std::byte* inbox, [[maybe_unused]] Feed* feed,
              Round& shared_round) const override {
    const Page page = shared_page;
    Round round = shared_round;
    auto* const states = reinterpret_cast<State*>(page.states);
    for (std::uint32_t base = 0; base < page.size; base += 64) {
      std::uint64_t active = 0;
      for (std::uint32_t i = base; i < std::min(base + 64, page.size); ++i) {
        round.visit(page.first + i);
        Activity activity{};
        if constexpr (kCombines) {
          activity = reduce_slot(states[i], reinterpret_cast<Message*>(inbox)[i], round);
        } else {
          activity = reduce_stream(states[i], *feed, round);
        }
        active |= static_cast<std::uint64_t>(activity) << (i - base);
      }
      page.active[base / 64] |= active;
    }
    shared_round = round;
  }

  void clear([[maybe_unused]] std::byte* slots, [[maybe_unused]] std::size_t count) const override {
    if constexpr (kCombines) std::fill_n(reinterpret_cast<Message*>(slots), count, Program::kNothing);
  }

  void fold([[maybe_unused]] std::byte* slots, [[maybe_unused]] Node first, [[maybe_unused]] const Node* targets,
            [[maybe_unused]] const std::byte* messages, [[maybe_unused]] std::size_t count) const override {
    if constexpr (kCombines) {
      Emitter<Program>::fold_ahead(
          count, [=](std::size_t i) { return reinterpret_cast<Message*>(slots) + (targets[i] - first); },
          [=](std::size_t i) -> const Message& { return reinterpret_cast<const Message*>(messages)[i]; });
    }
  }

  bool absorb([[maybe_unused]] std::byte* slots, [[maybe_unused]] std::byte* from,
              [[maybe_unused]] std::size_t count) const override {
    bool any = false;
    if constexpr (kCombines) {
      auto* const into = reinterpret_cast<Message*>(slots);
      auto* const messages = reinterpret_cast<Message*>(from);
      any = !std::all_of(messages, messages + count, is_nothing);
      if (!any) return false;
      for (std::size_t i = 0; i < count; ++i) into[i] = Program::combine(into[i], messages[i]);
      clear(from, count);
    }
    return any;
  }

  void post([[maybe_unused]] std::byte* slots, [[maybe_unused]] Node first, [[maybe_unused]] std::size_t count,
            [[maybe_unused]] Outbox& outbox) const override {
    if constexpr (kCombines) {
      const auto* const messages = reinterpret_cast<const Message*>(slots);
      for (std::size_t i = 0; i < count; ++i) {
        if (is_nothing(messages[i])) continue;
        const std::uint64_t window = (first + i) >> outbox.window_bits;
        Emitter<Program>::post(outbox, first + i, messages[i]);
        // Those that follow it into the same bin, while that has space, take no branch.
        Bin bin = outbox.bins[window];
        const std::size_t last =
            std::min({count - 1, i + bin.capacity - bin.size, ((window + 1) << outbox.window_bits) - first - 1});
        while (i < last) {
          const Message message = messages[++i];
          bin.targets[bin.size] = first + i;
          reinterpret_cast<Message*>(bin.messages)[bin.size] = message;
          bin.size += is_nothing(message) ? 0 : 1;
        }
        outbox.bins[window].size = bin.size;
      }
      clear(slots, count);
    }
  }

  void map_one([[maybe_unused]] const std::byte* state, [[maybe_unused]] const Edges& edges,
               [[maybe_unused]] Frontier& frontier, [[maybe_unused]] Outbox& outbox,
               [[maybe_unused]] Round& round) const override {
    if constexpr (kHasPriority) {
      PageEmitter emit{this, &frontier, frontier.page, &outbox, &round, edges.source};
      call_map(*reinterpret_cast<const State*>(state), edges, emit, round);
      outbox.sent += emit.sent;
    }
  }

  Activity reduce_one([[maybe_unused]] std::byte* state, [[maybe_unused]] const std::byte* message,
                      [[maybe_unused]] Round& round) const override {
    if constexpr (kHasPriority) {
      Message slot = *reinterpret_cast<const Message*>(message);
      return reduce_slot(*reinterpret_cast<State*>(state), slot, round);
    }
    return Activity::idle;
  }

  [[nodiscard]] double priority([[maybe_unused]] const std::byte* state) const override {
    if constexpr (kHasPriority) return program_.priority(*reinterpret_cast<const State*>(state));
    return 0;
  }

  [[nodiscard]] Priorities priorities([[maybe_unused]] const Page& page) const override {
    Priorities range;
    if constexpr (kHasPriority) {
      page.for_each_active(0, page.size, [&](std::uint32_t i) {
        const double own = program_.priority(reinterpret_cast<const State*>(page.states)[i]);
        range |= {own, own};
      });
    }
    return range;
  }

  bool broadcast([[maybe_unused]] const Page& page, [[maybe_unused]] std::byte* message,
                 [[maybe_unused]] Round round) const override {
    bool sends = false;
    if constexpr (Broadcasts<Program>) {
      std::uint32_t i = 0;
      while (!page.is_active(i)) ++i;
      const Node node = page.first + i;
      auto keep = [&](const auto& /*targets*/, const Message& sent) {
        std::memcpy(message, &sent, sizeof sent);
        sends = !is_nothing(sent);
      };
      call_map(reinterpret_cast<const State*>(page.states)[i], {.source = node, .targets = {&node, 1}, .degree = 1},
               keep, round);
    }
    return sends;
  }

  void activate_accepting([[maybe_unused]] const Page& page, [[maybe_unused]] const std::byte* message) const override {
    if constexpr (Broadcasts<Program>) {
      const auto* const states = reinterpret_cast<const State*>(page.states);
      const Message offered = *reinterpret_cast<const Message*>(message);
      for (std::uint32_t base = 0; base < page.size; base += 64) {
        std::uint64_t bits = 0;
        for (std::uint32_t i = base; i < std::min(base + 64, page.size); ++i)
          bits |= static_cast<std::uint64_t>(program_.accepts(states[i], offered)) << (i - base);
        page.active[base / 64] = bits;
      }
    }
  }

 private:
  // The `emit` of map_one().
  struct PageEmitter {
    const ProgramKernel* kernel;
    Frontier* frontier;
    Page page;
    Outbox* outbox;
    Round* round;
    Node sender;
    std::uint64_t sent = 0;

    [[gnu::always_inline]] void operator()(Node target, const Message& message) {
      ++sent;
      const std::uint32_t i = target - page.first;
      if (i >= page.size) {
        if (target >= round->nodes()) refuse_stray_message();
        return Emitter<Program>::post(*outbox, target, message);
      }
      State& state = reinterpret_cast<State*>(page.states)[i];
      Message slot = message;
      round->visit(target);
      const Activity activity = kernel->reduce_slot(state, slot, *round);
      round->visit(sender);
      if (activity == Activity::idle) return;
      page.activate(i);
      frontier->queue.push({kernel->program_.priority(state), target});
    }
    [[gnu::always_inline]] void operator()(const Edges& out, const Message message) {
      for (const Node target : out.targets) (*this)(target, message);
    }
  };

  static constexpr std::size_t message_bytes() {
    if constexpr (kCombines) {
      return sizeof(Message);
    } else {
      static_assert(sizeof(SortKey<Message>) <= kMaxSortedBytes);
      return sizeof(SortKey<Message>);
    }
  }

  // The only place where bytes are compared, and so the only one where padding could matter.
  static bool is_nothing(Message message) {
    Message nothing = Program::kNothing;
#if __has_builtin(__builtin_clear_padding)
    __builtin_clear_padding(&message);
    __builtin_clear_padding(&nothing);
#else
    if constexpr (std::is_class_v<Message> && std::equality_comparable<Message>) return message == nothing;
#endif
    return std::memcmp(&message, &nothing, sizeof(Message)) == 0;  // NOLINT(*-memory-comparison, cert-*)
  }

  [[gnu::always_inline]] void call_map(const State& state, Edges given, auto& emit, Round& round) const {
    if (WantsWeights<Program> && given.weights == nullptr) given.weights = kUnitWeights;
    if (WantsTimes<Program> && given.times == nullptr) given.times = kZeroTimes;
    const Edges& edges = given;
    if constexpr (requires { program_.map(state, edges, emit, round); }) {
      round.visit(edges.source);
      program_.map(state, edges, emit, round);
    } else {
      program_.map(state, edges, emit);
    }
  }

  template <class Inbox>
  Activity call_reduce(State& state, Inbox& inbox, Round& round) const {
    if constexpr (requires { program_.reduce(state, inbox, round); }) {
      return program_.reduce(state, inbox, round);
    } else {
      return program_.reduce(state, inbox);
    }
  }

  Activity reduce_slot(State& state, Message& slot, Round& round) const {
    if (!kEveryNode && is_nothing(slot)) return Activity::idle;
    const Message message = slot;
    slot = Program::kNothing;
    return call_reduce(state, message, round);
  }

  Activity reduce_stream(State& state, Feed& feed, Round& round) const {
    Messages<Message> messages(feed, round.node());
    if (!kEveryNode && messages.empty()) return Activity::idle;
    const Activity activity = call_reduce(state, messages, round);
    while (!messages.empty()) messages.pop();
    return activity;
  }

  const Program& program_;
};

}  // namespace graphmill::detail
