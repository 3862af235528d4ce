// Rounds in which all active nodes speak at once:
//
//   node file + records -> map -> combine -> sorted, compressed runs -> merge -> reduce -> node file
#pragma once

#include <atomic>
#include <deque>
#include <memory>

#include "engine/mapper.hpp"
#include "engine/shuffle.hpp"

namespace graphmill {

// It takes all spare memory, and keeps it from round to round.
class BulkRounds {
 public:
  BulkRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states);
  // Runs one round, and brings `totals` up to date.
  RoundStats run(Totals& totals);
  // The blocks and pages that the last round read.
  [[nodiscard]] std::uint64_t reads() const { return reads_; }

 private:
  struct Worker {
    Worker(NodeFile& states, unsigned number, const MapPlan& plan, const ReadRooms& rooms);

    PageRoom room;
    PageScanner reader;
    Mapper mapper;
    PageWriter writer;
  };

  [[nodiscard]] std::vector<MapPlan*> plans_for(std::uint64_t round);
  Counters map(const Totals& before);
  Counters reduce(const Totals& before, const Counters& mapped);

  Job* job_;
  const detail::Kernel* kernel_;
  NodeFile* states_;
  ReadRooms rooms_;  // before those who read into them
  std::deque<MapPlan> plans_;
  std::deque<Worker> workers_;
  std::unique_ptr<Shuffle> shuffle_;
  std::atomic<std::uint64_t> reads_ = 0;
};

}  // namespace graphmill
