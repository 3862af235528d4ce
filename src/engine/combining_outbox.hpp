// One thread's messages in a program with a combiner. Those that cannot be folded at once are radix-sorted into bins as
// they come. When the arena is full, the first bins go to the shared slots and the others are spilled as a run.
#pragma once

#include <functional>

#include "engine/folding_outbox.hpp"
#include "engine/message_runs.hpp"
#include "engine/shared_slots.hpp"

namespace graphmill {

class CombiningOutbox final : public FoldingOutbox {
 public:
  CombiningOutbox(const Paging& paging, const detail::Kernel& kernel, const ShuffleLayout& layout, SharedSlots& shared,
                  MessageRuns& runs);

  void begin_round();
  void make_room(detail::Bin& bin) override;
  // Ends the map. The last run stays in memory if it leaves room for a window.
  void close();

  // After close(), from any thread.
  void for_each_chunk(std::size_t bin, const std::function<void(const detail::Bin&)>& take) const;
  // Clear slots for a window, for this outbox's own thread, which must leave them clear.
  std::byte* window();

 private:
  static constexpr std::uint32_t kNoChunk = ~std::uint32_t{0};

  [[nodiscard]] bool is_crowded() const override;
  void leave_ring(std::uint32_t page, std::byte* slots) override;
  [[nodiscard]] detail::Bin chunk(std::uint32_t number) const;
  [[nodiscard]] std::size_t window_offset() const;
  // Returns the number of chunks that this frees.
  std::size_t fold_shared_bins();
  void spill();
  void empty_bins();

  const Paging* paging_;
  const detail::Kernel* kernel_;
  const ShuffleLayout* layout_;
  SharedSlots* shared_;
  MessageRuns* runs_;
  Buffer<std::byte> arena_;
  bool window_is_clear_ = false;
  Buffer<detail::Bin> open_chunks_;
  Buffer<std::uint32_t> newest_chunk_;  // of each bin
  Buffer<std::uint32_t> older_chunk_;   // for each chunk: the next in its bin, or in the list of free ones
  std::uint32_t free_chunk_ = kNoChunk;
  std::uint32_t chunks_used_ = 0;  // those from here on have held nothing since the last spill
};

}  // namespace graphmill
