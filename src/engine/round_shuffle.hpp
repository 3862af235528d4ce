// The middle of a round: it takes the mappers' messages and brings them to the reducers, in order of destination.
// Map and reduce share nothing else but counters.
#pragma once

#include <functional>
#include <memory>

#include "engine/shuffle_layout.hpp"
#include "external/node_file.hpp"

namespace graphmill {

// Reduces one page; see Kernel::reduce for `inbox` and `feed`. The pages before `wanted_end` are likely to follow.
using ReducePage = std::function<void(unsigned worker, std::uint32_t page, std::uint32_t wanted_end, std::byte* inbox,
                                      detail::Feed* feed)>;

class RoundShuffle {
 public:
  virtual ~RoundShuffle() = default;

  virtual void begin_round() = 0;
  virtual detail::Outbox& outbox(unsigned worker) = 0;
  // Each worker calls this when it has no more to send.
  virtual void close_outbox(unsigned worker) = 0;
  // Once all have. It brings the messages to the ranks that will reduce them.
  virtual void end_map() {}
  // Calls `reduce` for every page with a message, or for every page if the program wants that.
  virtual void deliver(const ReducePage& reduce) = 0;
  // The round's `messages` and `spilled_bytes`.
  [[nodiscard]] virtual RoundStats traffic() const = 0;
};

// Each takes all spare memory.
std::unique_ptr<RoundShuffle> make_combining_shuffle(const Paging& paging, const detail::Kernel& kernel,
                                                     std::uint64_t arcs, Folding folding);
std::unique_ptr<RoundShuffle> make_sorting_shuffle(const NodeFile& states, const detail::Kernel& kernel);
// For a node file that is spread over ranks.
std::unique_ptr<RoundShuffle> make_distributed_shuffle(const NodeFile& states, const detail::Kernel& kernel,
                                                       std::uint64_t arcs);

}  // namespace graphmill
