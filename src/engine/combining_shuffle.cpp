// The middle of a round for a program with a combiner. Messages that cannot be folded as they are sent go through the
// shuffle, or from there to the shared slots. Then threads take windows of destinations; each folds its window's
// messages into slots, adds the hot arrays, and reduces the pages that got any.
#include <deque>

#include "engine/folding_outbox.hpp"
#include "engine/round_shuffle.hpp"
#include "engine/shared_slots.hpp"

namespace graphmill {
namespace {

class CombiningOutbox final : public FoldingOutbox {
 public:
  CombiningOutbox(const Paging& paging, const detail::Kernel& kernel, const ShuffleLayout& layout, SharedSlots& shared,
                  PartitionedRuns& runs, unsigned worker)
      : FoldingOutbox(paging, kernel, layout.own_slots), shared_(&shared), runs_(&runs), worker_(worker) {
    window_bits = layout.shuffle.partition_bits;
    bins = runs.bins(worker);
  }

  using FoldingOutbox::begin_folding;
  using FoldingOutbox::empty_ring;
  void make_space(detail::Bin& bin) override { runs_->make_space(worker_, bin); }

 private:
  [[nodiscard]] bool is_crowded() const override { return runs_->is_crowded(); }
  void leave_ring(std::uint32_t page, std::byte* slots) override {
    if (!shared_->absorb(page, slots)) FoldingOutbox::leave_ring(page, slots);
  }

  SharedSlots* shared_;
  PartitionedRuns* runs_;
  unsigned worker_;
};

class CombiningShuffle final : public RoundShuffle {
 public:
  CombiningShuffle(const Paging& paging, const detail::Kernel& kernel, std::uint64_t arcs, Folding folding)
      : paging_(&paging),
        kernel_(&kernel),
        shape_(kernel.shape()),
        layout_(paging, shape_.message_bytes, arcs, folding),
        shared_(paging, kernel, layout_),
        shuffle_(paging.context(), layout_.shuffle) {
    shuffle_.runs().divert_first(
        layout_.shared_partitions,
        [this](std::uint32_t partition, const detail::Bin& messages) { shared_.fold(partition, messages); });
    for (unsigned worker = 0; worker < paging.context().threads(); ++worker) {
      outboxes_.emplace_back(paging, kernel, layout_, shared_, shuffle_.runs(), worker);
    }
  }

  void begin_round() override {
    for (CombiningOutbox& outbox : outboxes_) outbox.begin_folding();
  }
  detail::Outbox& outbox(unsigned worker) override { return outboxes_[worker]; }
  void close_outbox(unsigned worker) override { outboxes_[worker].empty_ring(); }

  void deliver(const ReducePage& reduce) override {
    spilled_bytes_ = shuffle_.deliver([&](const WindowShuffle::Window& window) {
      if (window.overwritten) kernel_->clear(window.memory, layout_.shuffle.window_bytes / shape_.message_bytes);
      std::byte* const slots = window.first < layout_.shared_nodes ? shared_.window(window.first) : window.memory;
      window.read([&](unsigned /*worker*/, const detail::Bin& messages) {
        kernel_->fold(slots, window.first, messages.targets, messages.messages, messages.size);
        shared_.note_messages({messages.targets, messages.size});
      });
      reduce_window(window, slots, reduce);
    });
  }

  [[nodiscard]] RoundStats traffic() const override {
    RoundStats stats{.spilled_bytes = spilled_bytes_};
    for (const CombiningOutbox& outbox : outboxes_) stats.messages += outbox.sent;
    return stats;
  }

 private:
  void reduce_window(const WindowShuffle::Window& window, std::byte* slots, const ReducePage& reduce) {
    const unsigned page_bits = paging_->page_bits();
    const std::uint32_t end = ((window.end - 1) >> page_bits) + 1;
    std::uint32_t wanted_end = 0;
    for (std::uint32_t page = window.first >> page_bits; page < end; ++page) {
      const Node page_first = page << page_bits;
      std::byte* const inbox = slots + (page_first - window.first) * shape_.message_bytes;
      bool wanted = shared_.take_note(page) || shape_.every_node;
      for (const CombiningOutbox& sender : outboxes_) {
        if (page_first >= sender.hot_nodes) continue;
        wanted |= kernel_->absorb(inbox, sender.hot + page_first * shape_.message_bytes, paging_->page_size(page));
      }
      // A page in a gap is rewritten too, so that the pages stay in order on the disk.
      if (!wanted && page >= wanted_end) continue;
      if (page >= wanted_end) wanted_end = shape_.every_node ? end : shared_.end_of_run(page, end);
      reduce(window.worker, page, wanted_end, inbox, nullptr);
    }
  }

  const Paging* paging_;
  const detail::Kernel* kernel_;
  detail::Shape shape_;
  ShuffleLayout layout_;
  SharedSlots shared_;
  WindowShuffle shuffle_;
  std::deque<CombiningOutbox> outboxes_;
  std::uint64_t spilled_bytes_ = 0;
};

}  // namespace

std::unique_ptr<RoundShuffle> make_combining_shuffle(const Paging& paging, const detail::Kernel& kernel,
                                                     std::uint64_t arcs, Folding folding) {
  return std::make_unique<CombiningShuffle>(paging, kernel, arcs, folding);
}

}  // namespace graphmill
