// Lets all workers add to one table of in-degrees. A locked instruction for each arc would double the time, so a worker
// collects slots by stripe of the table, and applies a stripe's together under that stripe's lock.
#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "io/context.hpp"

namespace graphmill {

// How far ahead to fetch a slot of a table that is larger than the cache. Nearer measured slower, and further no
// faster.
inline constexpr std::size_t kSlotsAhead = 96;

class DegreeCounter {
 public:
  // Counts stop at kTopDegree.
  DegreeCounter(Context& context, std::span<std::uint16_t> degrees);

  // An arc to the slot of each id, which is the id less `shift`.
  void add(unsigned worker, std::span<const std::uint64_t> ids, std::uint64_t shift);
  void finish();

 private:
  void apply(std::size_t stripe, std::span<const std::uint64_t> slots);

  std::uint16_t* degrees_;
  std::vector<std::mutex> locks_;
  // For each worker, each stripe's slots after their number.
  std::vector<Buffer<std::uint64_t>> bins_;
};

}  // namespace graphmill
