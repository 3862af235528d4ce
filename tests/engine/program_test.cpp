// The engine's promises to vertex programs, under budgets that spill and merge in passes and under ones that do not.
#include <sys/mman.h>
#include <unistd.h>
#include <cstring>
#include <numeric>

#include "graphmill/graphmill.hpp"
#include "io/tuning.hpp"
#include "support/catch.hpp"
#include "support/graphs.hpp"

namespace graphmill::test {
namespace {

std::uint64_t number_of(Ordinal ordinal) { return static_cast<std::uint32_t>(ordinal); }

// Each node adds up its neighbours' ordinals, plus one each; and counts the nodes and the arcs.
struct NeighbourSum {
  using State = std::uint64_t;
  using Message = std::uint64_t;
  static constexpr Message kNothing = 0;
  static constexpr bool kEveryNode = true;
  static constexpr std::array<std::string_view, 3> kColumns{"sum", "nodes", "arcs"};

  static Activity start(State& state, const Vertex& vertex) {
    state = number_of(vertex.ordinal) + 1;
    return Activity::active;
  }
  static void map(State state, const Edges& out, auto& emit, Round& round) {
    if (state % 3 == 0) {
      for (const Node target : out.targets) emit(target, state);
    } else {
      emit(out, state);
    }
    round.count(0, out.first ? 1 : 0);
    round.count(1, out.size());
  }
  static Message combine(Message a, Message b) { return a + b; }
  static Activity reduce(State& state, Message sum) {
    state = sum;
    return Activity::idle;
  }
  static std::array<Cell, 3> row(State state, const Totals& totals) {
    return {state, totals.counters[0].whole(), totals.counters[1].whole()};
  }
};

TEST_CASE("a combiner sees every message once") {
  const Sandbox sandbox;
  const TestGraph input = random_graph(GENERATE(1, 3), 3000, 12000);
  const PlainGraph plain(input);
  const Graph graph = input.import(sandbox, sandbox.cramped());
  std::vector<double> expected(plain.size());
  double arcs = 0;
  for (std::size_t node = 0; node < plain.size(); ++node) {
    for (const auto* side : {&plain.out[node], &plain.in[node]}) {
      for (const PlainGraph::Arc& arc : *side) expected[arc.node] += static_cast<double>(node + 1);
      arcs += static_cast<double>(side->size());
    }
  }
  ProgramOptions options;
  options.direction = Direction::both;
  Settings direct = sandbox.cramped();
  direct.direct_io = true;
  for (const Settings& settings : {sandbox.cramped(1), sandbox.cramped(4), direct, sandbox.roomy(3)}) {
    Table table;
    const Stats stats = run(graph, NeighbourSum{}, options, table, settings);
    REQUIRE(table.column(1) == expected);
    REQUIRE(table.rows[0][2] == static_cast<double>(plain.size()));
    REQUIRE(table.rows[0][3] == arcs);
    REQUIRE(static_cast<double>(stats.rounds.at(0).messages) == arcs);
    REQUIRE((stats.rounds[0].spilled_bytes > 0) == (settings.tuning != nullptr));
  }
}

TEST_CASE("messages near their sender are combined before they could spill, with any threads") {
  constexpr std::uint64_t kNodes = 20000;
  const Sandbox sandbox;
  Settings settings = sandbox.cramped(GENERATE(1, 2, 5));
  Tuning tuning = *settings.tuning;
  tuning.spare_bytes = 120'000;
  settings.tuning = &tuning;
  // Every other stretch of nodes has the second reach.
  const auto spilled = [&](std::uint64_t first_reach, std::uint64_t second_reach) {
    TestGraph band;
    std::vector<double> expected(kNodes);
    for (std::uint64_t node = 0; node < kNodes; ++node) {
      const std::uint64_t reach = node / 2500 % 2 == 0 ? first_reach : second_reach;
      for (std::uint64_t step = 1; step <= 8; ++step) {
        band.edges.push_back({node, (node + step * reach) % kNodes});
        expected[band.edges.back().target] += static_cast<double>(node + 1);
      }
    }
    Table table;
    const Stats stats = run(band.import(sandbox, settings), NeighbourSum{}, {}, table, settings);
    CHECK(table.column(1) == expected);
    return stats.rounds.at(0).spilled_bytes;
  };
  const std::uint64_t all_far = spilled(kNodes / 9, kNodes / 9);
  CHECK(2 * spilled(1, 1) < all_far);
  CHECK(spilled(kNodes / 9, 1) < all_far);
}

// Each node is sent its own number, which is all that its slot may ever hold.
struct OwnNumber {
  using State = std::uint64_t;
  using Message = Node;
  static constexpr Message kNothing = kNoNode;
  static constexpr std::array<std::string_view, 1> kColumns{"heard"};

  static Activity start(State& /*heard*/, const Vertex& /*vertex*/) { return Activity::active; }
  static void map(State /*heard*/, const Edges& out, auto& emit) {
    for (const Node target : out.targets) emit(target, target);
  }
  static Message combine(Message a, Message b) {
    if (a != b && a != kNothing && b != kNothing) throw UsageError("messages to two nodes were combined");
    return std::min(a, b);
  }
  static Activity reduce(State& heard, Message number, Round& round) {
    heard = number == round.node() ? 1 : 2;
    return Activity::idle;
  }
  static std::array<Cell, 1> row(State heard, const Totals& /*totals*/) { return {heard}; }
};

TEST_CASE("a combiner never meets messages to different nodes") {
  const Sandbox sandbox;
  const TestGraph input = random_graph(1, 3000, 12000);
  const PlainGraph plain(input);
  std::vector<double> expected(plain.size());
  for (std::size_t node = 0; node < plain.size(); ++node) expected[node] = plain.in[node].empty() ? 0 : 1;
  Table table;
  run(input.import(sandbox, sandbox.cramped()), OwnNumber{}, {}, table, sandbox.cramped(GENERATE(1, 3)));
  CHECK(table.column(1) == expected);
}

// A hash that depends on the order of the messages, of which each node reads at most `kMostRead`.
template <class Sent>
struct OrderedDigest {
  struct State {
    std::uint32_t self;
    std::uint32_t digest;
  };
  using Message = Sent;
  static constexpr bool kWeights = true;
  static constexpr std::size_t kMostRead = 200;
  static constexpr std::array<std::string_view, 1> kColumns{"digest"};

  static Message message(std::uint32_t self, double weight) {
    const auto signed_self = static_cast<std::int32_t>(self) - 100;
    if constexpr (std::is_same_v<Message, std::int32_t>) {
      return signed_self;
    } else if constexpr (std::tuple_size_v<Message> == 2) {
      return {1 - weight, signed_self};
    } else {
      return {static_cast<float>(1 - weight), -weight, std::int64_t{signed_self}};
    }
  }
  static std::uint32_t mix(std::uint32_t digest, const Message& message) {
    if constexpr (std::is_same_v<Message, std::int32_t>) {
      return digest * 31 + message;
    } else {
      return std::apply([&](auto... part) { return digest * 31 + (static_cast<std::int32_t>(part * 10) + ...); },
                        message);
    }
  }

  static Activity start(State& state, const Vertex& vertex) {
    state.self = static_cast<std::uint32_t>(vertex.ordinal);
    return Activity::active;
  }
  static void map(const State& state, const Edges& out, auto& emit) {
    for (std::size_t i = 0; i < out.size(); ++i) emit(out.targets[i], message(state.self, out.weight(i)));
  }
  static Activity reduce(State& state, Messages<Message>& messages) {
    std::size_t read = 0;
    for (const Message received : messages) {
      if (read++ == kMostRead) break;
      state.digest = mix(state.digest, received);
    }
    return Activity::idle;
  }
  static std::array<Cell, 1> row(const State& state) { return {std::uint64_t{state.digest}}; }
};

TEMPLATE_TEST_CASE("without a combiner, messages come in order", "", std::int32_t, (std::pair<double, std::int32_t>),
                   (std::tuple<float, double, std::int64_t>)) {
  using Program = OrderedDigest<TestType>;
  const Sandbox sandbox;
  const TestGraph input = random_graph(5, 800, 6000);
  const PlainGraph plain(input);
  std::vector<double> expected;
  for (const std::vector<PlainGraph::Arc>& arcs : plain.in) {
    std::vector<TestType> messages;
    messages.reserve(arcs.size());
    for (const PlainGraph::Arc& arc : arcs)
      messages.push_back(Program::message(static_cast<std::uint32_t>(arc.node), arc.weight));
    std::sort(messages.begin(), messages.end());
    messages.resize(std::min(messages.size(), Program::kMostRead));
    expected.push_back(std::accumulate(messages.begin(), messages.end(), std::uint32_t{0}, Program::mix));
  }
  const Graph graph = input.import(sandbox, sandbox.cramped());
  for (const Settings& settings : {sandbox.cramped(3), sandbox.roomy()}) {
    Table table;
    run(graph, Program{}, {}, table, settings);
    REQUIRE(table.column(1) == expected);
  }
}

// The least ordinal that can reach each node. Its counter ends as the number of nodes that were ever lowered.
struct LeastAncestor {
  struct State {
    Ordinal least;
    Ordinal self;
  };
  using Message = Ordinal;
  static constexpr Message kNothing = kNoOrdinal;
  static constexpr std::array<std::string_view, 2> kColumns{"least", "lowered"};

  static Activity start(State& state, const Vertex& vertex) {
    state = {vertex.ordinal, vertex.ordinal};
    return Activity::active;
  }
  static void map(const State& state, const Edges& out, auto& emit) { emit(out, state.least); }
  static Message combine(Message a, Message b) { return std::min(a, b); }
  static Activity reduce(State& state, Message offer, Round& round) {
    round.count(0, state.least == state.self && offer < state.least ? 1 : 0);
    return lower(state.least, offer);
  }
  static double priority(const State& state) { return static_cast<double>(number_of(state.least)); }
  static std::array<Cell, 2> row(const State& state, const Totals& totals) {
    return {state.least, totals.counters[0].whole()};
  }
};

TEST_CASE("a program with a priority ends the same, in far fewer rounds than its graph is long") {
  const Sandbox sandbox;
  const TestGraph input = shuffled_chain(4, 3000);
  std::vector<double> expected(3000);
  std::iota(expected.begin(), expected.end(), 0);
  double lowered = 0;
  for (const TestEdge& edge : input.edges) {
    if (lower(expected[edge.target], expected[edge.source]) == Activity::active) ++lowered;
  }
  const Graph graph = input.import(sandbox, sandbox.cramped());
  for (const Settings& settings : {sandbox.cramped(), sandbox.roomy(2)}) {
    Table table;
    const Stats stats = run(graph, LeastAncestor{}, {}, table, settings);
    REQUIRE(table.column(1) == expected);
    REQUIRE(table.rows[0][2] == lowered);
    if (settings.tuning == nullptr) REQUIRE(stats.rounds.size() < 50);
  }
}

TEST_CASE("a round limit is reported") {
  const Sandbox sandbox;
  ProgramOptions options;
  options.max_rounds = 2;
  Table table;
  const Stats stats =
      run(shuffled_chain(1, 100).import(sandbox, sandbox.roomy()), LeastAncestor{}, options, table, sandbox.roomy());
  CHECK(stats.rounds.size() == 2);
  CHECK_FALSE(stats.converged);
}

// As wide as they come, with padding that map() fills with junk. It counts the calls of reduce() and adds up weights.
struct WideAndPadded {
  struct State {
    std::uint8_t calls;
    std::array<std::uint64_t, kMaxStateBytes / 8 - 1> sums;
    bool operator==(const State&) const = default;
  };
  using Message = State;
  static constexpr Message kNothing{};
  static constexpr bool kWeights = true;
  static constexpr bool kTimes = true;
  static constexpr std::array<std::string_view, 2> kColumns{"calls", "weight"};

  static Activity start(State& /*state*/, const Vertex& /*vertex*/) { return Activity::active; }
  static void map(const State& /*state*/, const Edges& out, auto& emit) {
    Message message;
    std::memset(&message, -1, sizeof message);
    message.calls = 0;
    message.sums = {};
    emit(out.source, message);
    for (std::size_t i = 0; i < out.size(); ++i) {
      message.sums.back() = static_cast<std::uint64_t>(out.weights[i] + out.times[i]);
      emit(out.targets[i], message);
    }
  }
  static Message combine(const Message& a, Message b) {
    b.sums.back() += a.sums.back();
    return b;
  }
  static Activity reduce(State& state, const Message& message) {
    state = {1, message.sums};
    return Activity::idle;
  }
  static std::array<Cell, 2> row(const State& state) { return {std::uint64_t{state.calls}, state.sums.back()}; }
};

TEST_CASE("wide and padded states work, and so do the columns that a graph lacks") {
  const Sandbox sandbox;
  TestGraph input = random_graph(1, 3000, 6000);
  input.weighted = input.timed = false;
  const PlainGraph plain(input);
  const Graph graph = input.import(sandbox, sandbox.roomy());
  std::vector<std::vector<double>> expected;
  for (std::size_t node = 0; node < plain.size(); ++node) {
    const auto arcs = static_cast<double>(plain.in[node].size());
    expected.push_back({static_cast<double>(plain.ids[node]), std::min(arcs, 1.0), arcs});
  }
  for (const Settings& settings : {sandbox.cramped(), sandbox.roomy()}) {
    Table table;
    run(graph, WideAndPadded{}, {}, table, settings);
    REQUIRE(table.rows == expected);
  }
}

struct StraySender : NeighbourSum {
  static void map(State state, const Edges& /*out*/, auto& emit, Round& round) {
    emit(static_cast<Node>(round.nodes()), state);
  }
};

// It sends along edges of its own making, which end where a page that cannot be read begins.
struct OwnEdges : NeighbourSum {
  std::span<const Node> targets;

  void map(State state, Edges out, auto& emit) const {
    out.targets = targets;
    emit(out, state);
  }
};

TEST_CASE("edges that a program made are read no further than they go, and are checked") {
  const Sandbox sandbox;
  const Graph graph = lattice(1, 40).import(sandbox, sandbox.roomy());
  const auto page = static_cast<std::size_t>(getpagesize());
  auto* const pages =
      static_cast<char*>(mmap(nullptr, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  REQUIRE(mprotect(pages + page, page, PROT_NONE) == 0);
  const std::span targets(reinterpret_cast<Node*>(pages + page) - 1, 1);

  Table table;
  run(graph, OwnEdges{{}, targets}, {}, table, sandbox.roomy());
  const std::vector<double> sums = table.column(1);
  CHECK(std::ranges::count(sums, 1600 * 1601 / 2) == 1);
  targets[0] = 1600;
  CHECK_THROWS_AS(run(graph, OwnEdges{{}, targets}, {}, table, sandbox.roomy()), UsageError);
  munmap(pages, 2 * page);
}

TEST_CASE("a message to no node is refused") {
  const Sandbox sandbox;
  Table table;
  CHECK_THROWS_AS(run(lattice(1, 4).import(sandbox, sandbox.roomy()), StraySender{}, {}, table, sandbox.roomy()),
                  UsageError);
}

TEST_CASE("fixed-point sums are exact in any order") {
  const Fixed large(1e15);
  const Fixed small(0x1p-40);
  CHECK((large + small) + -large == small);
  CHECK((Fixed(-2.25) + Fixed(1.5)).real() == -0.75);
}

}  // namespace
}  // namespace graphmill::test
