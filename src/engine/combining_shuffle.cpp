// The shuffle of a program with a combiner. Threads take windows of destinations; each merges its window's part of
// every run into its slots, adds the hot arrays, and reduces the pages that got a message.
#include <algorithm>
#include <deque>

#include "engine/combining_outbox.hpp"
#include "engine/message_run_reader.hpp"
#include "engine/shuffle.hpp"

namespace graphmill {
namespace {

// What make(worker) gives for each thread.
template <class Make>
auto for_each_thread(const Context& context, const Make& make) {
  std::deque<decltype(make(0))> parts;
  for (unsigned worker = 0; worker < context.threads(); ++worker) parts.push_back(make(worker));
  return parts;
}

class CombiningShuffle final : public Shuffle {
 public:
  CombiningShuffle(const Paging& paging, const detail::Kernel& kernel, std::uint64_t arcs, const ReadRooms& rooms,
                   Folding folding)
      : paging_(&paging),
        kernel_(&kernel),
        shape_(kernel.shape()),
        runs_(for_each_thread(
            context(),
            [&](unsigned /*worker*/) { return MessageRuns(context(), shape_.message_bytes, rooms.piece_bytes()); })),
        readers_(for_each_thread(context(),
                                 [&](unsigned worker) {
                                   return MessageRunReader(context(), shape_.message_bytes, rooms.piece_bytes(),
                                                           rooms.for_streams(worker));
                                 })),
        layout_(paging, shape_.message_bytes, arcs, folding),
        shared_(paging, kernel, layout_) {
    for (MessageRuns& runs : runs_) outboxes_.emplace_back(paging, kernel, layout_, shared_, runs);
  }

  void begin_round() override {
    for (CombiningOutbox& outbox : outboxes_) outbox.begin_round();
  }

  detail::Outbox& outbox(unsigned worker) override { return outboxes_[worker]; }

  void close_outbox(unsigned worker) override { outboxes_[worker].close(); }

  void deliver(const ReducePage& reduce) override {
    context().for_each(layout_.windows, [&](unsigned worker, std::uint64_t window) {
      const auto first = static_cast<Node>(window << layout_.window_bits);
      std::byte* const slots = first < layout_.shared_nodes ? shared_.window(first) : outboxes_[worker].window();
      gather(readers_[worker], first, slots);
      reduce_window(worker, first, slots, reduce);
    });
  }

  [[nodiscard]] RoundStats traffic() const override {
    RoundStats stats;
    for (const CombiningOutbox& outbox : outboxes_) stats.messages += outbox.sent;
    for (const MessageRuns& runs : runs_) stats.spilled_bytes += runs.file().size();
    return stats;
  }

 private:
  [[nodiscard]] Context& context() const { return paging_->context(); }

  // Folds the cold messages to the window that starts at `first`.
  void gather(MessageRunReader& reader, Node first, std::byte* slots) {
    const auto fold = [&](const Node* targets, const std::byte* messages, std::size_t count) {
      kernel_->fold(slots, first, targets, messages, count);
      shared_.note_mail({targets, count});
    };
    const MessageRunReader::Take take = [&](const detail::Bin& chunk) {
      if (layout_.bin_bits == layout_.window_bits) return fold(chunk.targets, chunk.messages, chunk.size);
      for (std::size_t i = 0; i < chunk.size; ++i) {
        if (chunk.targets[i] >> layout_.window_bits != first >> layout_.window_bits) continue;
        fold(chunk.targets + i, chunk.messages + i * shape_.message_bytes, 1);
      }
    };
    const std::size_t bin = std::uint64_t{first} >> layout_.bin_bits;
    reader.read_bin(runs_, bin, take);
    for (const CombiningOutbox& sender : outboxes_) sender.for_each_chunk(bin, take);
  }

  void reduce_window(unsigned worker, Node first, std::byte* slots, const ReducePage& reduce) {
    const unsigned page_bits = paging_->page_bits();
    const std::uint32_t end =
        std::min(paging_->pages(), (first >> page_bits) + (1U << (layout_.window_bits - page_bits)));
    for (std::uint32_t page = first >> page_bits; page < end; ++page) {
      const Node page_first = page << page_bits;
      std::byte* const inbox = slots + (page_first - first) * shape_.message_bytes;
      bool wanted = shared_.take_mail(page) || shape_.every_node;
      for (const CombiningOutbox& sender : outboxes_) {
        if (page_first >= sender.hot_nodes) continue;
        wanted |= kernel_->absorb(inbox, sender.hot + page_first * shape_.message_bytes, paging_->page_size(page));
      }
      if (!wanted) continue;
      const bool more_follow = shape_.every_node || (page + 1 < end && shared_.has_mail(page + 1));
      reduce(worker, page, more_follow ? end : 0, inbox, nullptr);
    }
  }

  const Paging* paging_;
  const detail::Kernel* kernel_;
  detail::Shape shape_;
  std::deque<MessageRuns> runs_;
  std::deque<MessageRunReader> readers_;  // after the runs, so that reads in flight end before those go
  ShuffleLayout layout_;
  SharedSlots shared_;
  std::deque<CombiningOutbox> outboxes_;
};

}  // namespace

std::unique_ptr<Shuffle> make_combining_shuffle(const Paging& paging, const detail::Kernel& kernel, std::uint64_t arcs,
                                                const ReadRooms& rooms, Folding folding) {
  return std::make_unique<CombiningShuffle>(paging, kernel, arcs, rooms, folding);
}

}  // namespace graphmill
