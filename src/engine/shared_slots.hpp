// Where the messages of all threads meet: a slot for each of the first nodes, and a note of the pages that have mail.
// Its size does not depend on the number of threads, so more of them spill no more.
#pragma once

#include <mutex>
#include <vector>

#include "engine/shuffle_layout.hpp"
#include "graphmill/detail/kernel.hpp"

namespace graphmill {

class SharedSlots {
 public:
  SharedSlots(const Paging& paging, const detail::Kernel& kernel, const ShuffleLayout& layout);

  // During the map, from any thread. The messages are for one of the layout's shared bins.
  void fold(std::size_t bin, const detail::Bin& messages);
  // The same for a page's worth of slots, which are left clear.
  void absorb(std::uint32_t page, std::byte* slots);

  // During the reduce, by the thread that has the window. It must leave the slots clear.
  std::byte* window(Node first);
  void note_mail(std::span<const Node> targets);
  [[nodiscard]] bool has_mail(std::uint32_t page) const { return has_mail_[page]; }
  bool take_mail(std::uint32_t page) { return std::exchange(has_mail_[page], false); }

 private:
  // Memory is not touched before a message comes.
  struct Guard {
    std::mutex mutex;
    bool cleared = false;
  };

  std::unique_lock<std::mutex> lock(std::size_t bin);

  const Paging* paging_;
  const detail::Kernel* kernel_;
  const ShuffleLayout* layout_;
  bool every_node_;
  Buffer<std::byte> slots_;
  std::vector<Guard> guards_;  // of each shared bin
  Buffer<bool> has_mail_;      // of each page
};

}  // namespace graphmill
