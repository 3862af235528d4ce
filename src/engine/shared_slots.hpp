// Where the messages of all threads meet: a slot for each of the first nodes, and a note of the pages that have
// messages. Its size does not depend on the number of threads, so more of them spill no more.
#pragma once

#include <mutex>
#include <vector>

#include "engine/shuffle_layout.hpp"
#include "graphmill/detail/kernel.hpp"

namespace graphmill {

class SharedSlots {
 public:
  SharedSlots(const Paging& paging, const detail::Kernel& kernel, const ShuffleLayout& layout);

  // During the map, from any thread. The messages are for one of the layout's shared partitions.
  void fold(std::size_t partition, const detail::Bin& messages);
  // The same for a page's worth of slots, which are left clear. Returns false, and does nothing, if the page is not
  // shared.
  bool absorb(std::uint32_t page, std::byte* slots);

  // During the reduce, by the thread that has the window. It must leave the slots clear.
  std::byte* window(Node first);
  void note_messages(std::span<const Node> targets);
  // The end of the pages after `page` that have messages, up to `end` and but for gaps that are quicker read than
  // skipped.
  [[nodiscard]] std::uint32_t end_of_run(std::uint32_t page, std::uint32_t end) const;
  bool take_note(std::uint32_t page) { return std::exchange(has_messages_[page], false); }

 private:
  // Memory is not touched before a message comes.
  struct Guard {
    std::mutex mutex;
    bool cleared = false;
  };

  std::unique_lock<std::mutex> lock(std::size_t partition);

  const Paging* paging_;
  const detail::Kernel* kernel_;
  const ShuffleLayout* layout_;
  bool every_node_;
  Buffer<std::byte> slots_;
  std::vector<Guard> guards_;  // of each shared partition
  Buffer<bool> has_messages_;  // of each page
};

}  // namespace graphmill
