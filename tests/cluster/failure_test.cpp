// What fails on one rank ends all, and the next run goes on from what all of them saved.
#include <atomic>
#include <chrono>
#include <thread>

#include "cluster/workloads.hpp"
#include "external/cluster/ranks.hpp"
#include "support/catch.hpp"

namespace graphmill::test {
namespace {

template <class Kind>
void check_all_fail(const std::vector<RankResult>& results, const std::string& beginning) {
  for (const RankResult& result : results) {
    REQUIRE(result.error);
    CHECK_THROWS_AS(std::rethrow_exception(result.error), Kind);
    CHECK_THROWS_WITH(std::rethrow_exception(result.error), Catch::StartsWith(beginning));
    CHECK_FALSE(result.table.ended);
  }
}

// The rank fails as it begins that phase for the so-manyth time.
void fail_at(Settings& settings, std::string_view phase, unsigned time) {
  settings.on_progress = [phase, time, last = std::string()](const Progress& progress) mutable {
    if (std::exchange(last, progress.phase) != phase && last == phase && --time == 0) throw IoError("the disk is full");
  };
}

TEST_CASE("an error on one rank is the error of all") {
  const Sandbox sandbox;
  const Graph graph = random_graph(1, 1000, 3000).import(sandbox, sandbox.cramped());
  const Graph other = random_graph(3, 1000, 3000).import(sandbox, sandbox.cramped());
  ThreadRanks ranks(3, sandbox.cramped());
  const auto rank_nodes = [&](unsigned /*rank*/, RowSink& rows, const Settings& settings) {
    return pagerank(graph, {}, rows, settings);
  };

  SECTION("in a round") {
    fail_at(ranks.settings[2], "rounds", 1);
    check_all_fail<IoError>(ranks.run(rank_nodes), "rank 2 on host2: the disk is full");
  }
  SECTION("another graph") {
    check_all_fail<InputError>(ranks.run([&](unsigned rank, RowSink& rows, const Settings& settings) {
      return pagerank(rank == 1 ? other : graph, {}, rows, settings);
    }),
                               "rank 1 on host1: this is another graph");
  }
  SECTION("other options") {
    check_all_fail<UsageError>(ranks.run([&](unsigned rank, RowSink& rows, const Settings& settings) {
      return mis(graph, {{}, rank / 2}, rows, settings);
    }),
                               "rank 2 on host2: the analysis, its options");
  }
  SECTION("another release") {
    ranks.on_send = [](unsigned from, Packet& packet) { packet[0] = static_cast<std::byte>('7' + from); };
    check_all_fail<UsageError>(ranks.run(rank_nodes), "rank 1 on host1: this is graphmill");
  }
  SECTION("a changed packet") {
    ranks.on_send = [](unsigned from, Packet& packet) {
      if (from == 1 && packet.size() > 100) packet[50] ^= std::byte{1};
    };
    const std::vector<RankResult> results = ranks.run(rank_nodes);
    check_all_fail<IoError>(results, "rank ");
    CHECK_THROWS_WITH(std::rethrow_exception(results[0].error),
                      Catch::Contains("from rank 1 on host1 arrived changed"));
  }
  SECTION("too little memory") {
    ranks.settings[1].memory = kMinimumMemory;
    check_all_fail<UsageError>(ranks.run(rank_nodes), "rank 1 on host1: --memory must be at least 64M");
  }
  SECTION("an analysis that cannot be spread") {
    CHECK_THROWS_WITH(
        ranks.run_alike([&](RowSink& rows, const Settings& settings) { return triangles(graph, {}, rows, settings); }),
        Catch::Contains("triangles cannot be spread"));
  }
  SECTION("a rank that does nothing") {
    const std::vector<RankResult> results = ranks.run([&](unsigned rank, RowSink& rows, const Settings& settings) {
      return rank == 1 ? Stats{} : rank_nodes(rank, rows, settings);
    });
    check_all_fail<UsageError>(results, "rank ");
  }
}

TEST_CASE("ranks resume from the last checkpoint that all completed") {
  const Sandbox sandbox;
  TestGraph input = random_graph(5, 1500, 3000);
  input.timed = true;
  const Graph graph = input.import(sandbox, sandbox.cramped());
  const auto workloads = spread_workloads(graph, input.edges.front().source, input.edges.back().target);
  const std::string name = GENERATE("pagerank", "sssp with parents", "wcc", "kcore");
  CAPTURE(name);
  const AnalysisCall& call = workloads.at(name);
  Table whole;
  call(whole, sandbox.roomy());

  // The others save their second checkpoint, or begin to.
  Settings settings = sandbox.cramped();
  settings.checkpoint_every = 0;
  ThreadRanks struck(3, settings);
  fail_at(struck.settings[name.size() % 3], "checkpoint", 2);
  REQUIRE_THROWS_AS(struck.run_alike(call), IoError);

  const unsigned count = GENERATE(3, 2);
  const RankResult again = ThreadRanks(count, sandbox.cramped()).run_alike(call);
  CHECK(again.stats.resumed_from_round == (count == 3 ? 1 : 0));
  CHECK((again.table.rows == whole.rows));
}

TEST_CASE("a search that the first rank runs alone saves checkpoints too") {
  const Sandbox sandbox;
  const TestGraph chain = shuffled_chain(2, 3000);
  const Graph graph = chain.import(sandbox, sandbox.cramped());
  SearchOptions options;
  options.sources = {std::to_string(chain.edges.front().source)};
  const AnalysisCall call = [&](RowSink& rows, const Settings& given) { return bfs(graph, options, rows, given); };
  Table whole;
  call(whole, sandbox.roomy());

  Settings settings = sandbox.cramped();
  settings.checkpoint_every = 0;
  unsigned runs = 0;
  for (bool ended = false; !ended; ++runs) {
    ThreadRanks ranks(2, settings);
    fail_at(ranks.settings[runs % 2], "checkpoint", 4);
    const RankResult result =
        ranks.run([&](unsigned /*rank*/, RowSink& rows, const Settings& given) { return call(rows, given); })[0];
    ended = !result.error;
    if (ended) CHECK((result.table.rows == whole.rows));
    REQUIRE(runs < 100);
  }
  CHECK(runs > 1);
}

TEST_CASE("a rank sends no more than its credit to one that does not read") {
  constexpr std::size_t kBytes = 16 * kMiB;
  const Sandbox sandbox;
  ThreadRanks ranks(2, sandbox.roomy());
  std::atomic<std::size_t> sent = 0;
  ranks.on_send = [&](unsigned /*from*/, Packet& packet) { sent += packet.size(); };
  std::size_t sent_unread = 0;
  std::vector<std::byte> received(kBytes);
  ranks.run([&](unsigned rank, RowSink& /*rows*/, const Settings& settings) {
    if (rank == 0) {
      settings.ranks->write(1, std::vector(kBytes, std::byte{7}));
    } else {
      while (sent < kMiB) std::this_thread::yield();
      std::this_thread::sleep_for(std::chrono::milliseconds(30));
      sent_unread = sent;
      settings.ranks->read(0, received);
    }
    return Stats{};
  });
  CHECK(sent_unread < sandbox.roomy().memory / 32);
  CHECK(received.back() == std::byte{7});
}

}  // namespace
}  // namespace graphmill::test
