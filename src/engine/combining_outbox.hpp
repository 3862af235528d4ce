// One thread's messages in a program with a combiner. Those to the hot prefix fold into an array; since hubs come
// first, that is most of them. The rest are radix-sorted into bins as they come, and spilled as a run when the arena is
// full.
#pragma once

#include <functional>

#include "engine/message_runs.hpp"
#include "engine/shuffle_layout.hpp"

namespace graphmill {

class CombiningOutbox final : public detail::Outbox {
 public:
  CombiningOutbox(Context& context, const detail::Kernel& kernel, const ShuffleLayout& layout, MessageRuns& runs);

  void begin_round();
  // Brings the hot array into use once the round has proved large enough to pay for a pass over it. Between blocks.
  void warm_up();
  void make_room(detail::Bin& bin) override;
  // Ends the map. The last run stays in memory if it leaves room for a window.
  void close();

  // After close(), from any thread.
  void for_each_chunk(std::size_t bin, const std::function<void(const detail::Bin&)>& take) const;
  // Clear slots for a window, for this outbox's own thread, which must leave them clear.
  std::byte* window();

 private:
  static constexpr std::uint32_t kNoChunk = ~std::uint32_t{0};

  [[nodiscard]] detail::Bin chunk(std::uint32_t number) const;
  [[nodiscard]] std::size_t window_offset() const;
  void spill();
  void empty_bins();

  const detail::Kernel* kernel_;
  const ShuffleLayout* layout_;
  MessageRuns* runs_;
  Buffer<std::byte> hot_slots_;
  bool hot_is_clear_ = false;
  Buffer<std::byte> arena_;
  bool window_is_clear_ = false;
  Buffer<detail::Bin> open_chunks_;
  Buffer<std::uint32_t> newest_chunk_;  // of each bin
  Buffer<std::uint32_t> older_chunk_;   // of the same bin, for each chunk
  std::uint32_t chunks_used_ = 0;
};

}  // namespace graphmill
