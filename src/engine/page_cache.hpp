// The pages of a node file that a one-at-a-time search holds in memory, and the messages that wait for the others.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/page_io.hpp"

namespace graphmill {

class PageCache {
 public:
  // Applies a message to a node of a page that has just been read.
  using Apply = std::function<void(const Page& page, Node target, const std::byte* message)>;

  // It takes its other buffers now, and room for pages in reserve().
  PageCache(NodeFile& states, std::size_t message_bytes, std::size_t most_waiting, Apply apply);
  [[nodiscard]] std::uint64_t whole_bytes() const;
  void reserve(std::size_t memory);

  // The page that holds `node` if it is in memory, else null. It is taken to be changed.
  const Page* find(Node node) {
    const std::uint32_t slot = pages_[node >> page_bits_].slot;
    if (slot == kNone) return nullptr;
    slots_[slot].last_use = ++clock_;
    return &slots_[slot].page;
  }
  // Keeps a message until its page is read. `priority` is its sender's.
  void hold(Node target, const std::byte* message, double priority);

  // The least priority that waits in a page out of memory, if any does.
  [[nodiscard]] std::optional<double> least_waiting() const { return least_waiting_; }
  // About how many messages and active nodes wait in those pages.
  [[nodiscard]] std::uint64_t waiting() const { return held_ + active_outside_; }
  [[nodiscard]] bool is_full() const { return slots_.size() == capacity_; }
  [[nodiscard]] std::uint64_t misses() const { return misses_; }

  // Reads the page with the least priority waiting, and applies its messages. If the cache is full, the page that was
  // used longest ago makes way, and must have no active node.
  const Page& load_most_urgent();
  // Brings the node file up to date.
  void flush();

 private:
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  struct Slot {
    Page page;
    std::uint64_t last_use = 0;
  };
  struct PageState {
    double priority = 0;  // if it waits
    std::uint32_t slot = kNone;
    std::uint32_t newest_message = kNone;
    bool waits = false;
  };
  struct Link {
    Node target;
    std::uint32_t older;  // in its page's list, or in the list of free links
  };

  void note_waiting(PageState& page, double priority);
  void read_with_messages(std::uint32_t number, Page& into);
  void apply_all_messages();
  void write(const Page& page);

  NodeFile* states_;
  unsigned page_bits_;
  std::size_t message_bytes_;
  Apply apply_;
  PageReader reader_;
  PageWriter writer_;
  PageRoom passing_room_;
  Buffer<PageState> pages_;

  Buffer<Link> links_;
  Buffer<std::byte> messages_;
  std::uint32_t links_used_ = 0;
  std::uint32_t free_link_ = kNone;
  std::uint64_t held_ = 0;
  std::uint64_t active_outside_;
  std::optional<double> least_waiting_;

  std::optional<PageRoom> room_;
  std::size_t capacity_ = 0;
  std::vector<Slot> slots_;
  std::uint64_t clock_ = 0;
  std::uint64_t flushed_at_ = 0;
  std::uint64_t misses_ = 0;
  std::uint64_t written_ = 0;
};

}  // namespace graphmill
