// Rounds in which all active nodes send at once:
//
//   node file + records -> map -> combine -> sorted, compressed runs -> merge -> reduce -> node file
#pragma once

#include <atomic>
#include <deque>
#include <memory>

#include "engine/mapper.hpp"
#include "engine/page_search.hpp"
#include "engine/round_shuffle.hpp"

namespace graphmill {

// It takes all spare memory, and keeps it from round to round.
class DenseRounds {
 public:
  // A program with a priority may run on within each page (page_search.hpp), if one process has all the pages.
  enum class Reach { one_hop, within_pages };

  DenseRounds(Job& job, const detail::Kernel& kernel, const Routes& routes, NodeFile& states,
              Reach reach = Reach::one_hop);
  // Runs one round, and brings `totals` up to date.
  RoundStats run(Totals& totals);
  // Of the active nodes in the pages that it reduced on this rank.
  [[nodiscard]] detail::Priorities priorities() const;
  // The blocks and pages that the last round read.
  [[nodiscard]] std::uint64_t reads() const { return reads_; }

 private:
  struct Worker {
    Worker(NodeFile& states, unsigned number);

    PageBuffer buffer;
    PageScanner reader;
    PageWriter writer;
    std::optional<Mapper> mapper;
    std::optional<PageSearch> search;
    detail::Priorities priorities;
  };

  [[nodiscard]] std::vector<MapPlan*> plans_for(std::uint64_t round);
  void map(std::vector<Round>& rounds, std::uint64_t number);
  // Returns how many nodes sent.
  std::uint64_t search_pages(std::vector<Round>& rounds);
  Counters reduce(const Totals& before, const Counters& mapped);

  Job* job_;
  const detail::Kernel* kernel_;
  NodeFile* states_;

  std::deque<MapPlan> plans_;
  std::deque<Worker> workers_;
  std::unique_ptr<RoundShuffle> shuffle_;
  std::atomic<std::uint64_t> reads_ = 0;
};

}  // namespace graphmill
