// Ranks as threads of the test, on a network that it can watch and damage.
#pragma once

#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

#include "graphmill/cluster.hpp"
#include "graphmill/graphmill.hpp"
#include "support/graphs.hpp"

namespace graphmill::test {

using AnalysisCall = std::function<Stats(RowSink&, const Settings&)>;

struct RankResult {
  Table table;
  Stats stats;
  std::exception_ptr error;
};

class ThreadRanks {
 public:
  // Each rank gets a scratch folder of its own, and one to three threads.
  ThreadRanks(unsigned count, const Settings& common);

  std::vector<RankResult> run(const std::function<Stats(unsigned rank, RowSink&, const Settings&)>& call);
  // Rank 0's result. Throws its error.
  RankResult run_alike(const AnalysisCall& call);

  std::vector<Settings> settings;
  std::function<void(unsigned from, Packet&)> on_send;  // one call at a time
  std::uint64_t packets = 0;

 private:
  class Port;

  std::mutex mutex_;
  std::vector<std::deque<Network::Arrival>> arriving_;
};

}  // namespace graphmill::test
