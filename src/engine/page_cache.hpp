// The pages of a node file that a one-at-a-time search holds in memory, and the messages that wait for the others.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "external/buffer_pool.hpp"
#include "external/page_io.hpp"

namespace graphmill {

class PageCache {
 public:
  // Applies a message to a node of a page that has just been read.
  using Apply = std::function<void(const Page& page, Node target, const std::byte* message)>;

  // It takes its other buffers now, and space for pages in reserve().
  PageCache(NodeFile& states, std::size_t message_bytes, std::size_t most_waiting, Apply apply);
  [[nodiscard]] std::uint64_t whole_bytes() const;
  void reserve(std::size_t memory);

  // The page that holds `node` if it is in memory, else null. It is taken to be changed.
  const Page* find(Node node) {
    const BufferPool::Frame frame = pool_->find(node >> page_bits_);
    if (frame == BufferPool::kNoFrame) return nullptr;
    frames_[frame].changed = true;
    resting_ -= std::exchange(frames_[frame].use, Use::recent) == Use::resting ? 1 : 0;
    return &frames_[frame].page;
  }

  // Keeps a message until its page is read. `priority` is its sender's.
  void hold(Node target, const std::byte* message, double priority);

  // The least priority that waits in a page out of memory, if any does.
  [[nodiscard]] std::optional<double> least_waiting() const { return least_waiting_; }
  // About how many messages and active nodes wait in those pages.
  [[nodiscard]] std::uint64_t waiting() const { return held_ + active_outside_; }
  // Whether a page can be read without displacing one that the search is in.
  [[nodiscard]] bool has_space() const { return !pool_->is_full() || resting_ != 0; }
  // Tells it that so many more nodes have sent. A page that is long unused and has no active node comes to rest.
  void age(std::uint64_t senders);
  [[nodiscard]] std::uint64_t misses() const { return misses_; }

  // Reads the page with the least priority waiting, and applies its messages. Without space, any other may make
  // way, so none may have an active node.
  const Page& load_most_urgent();
  // Brings the node file up to date.
  void flush();

 private:
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  enum class Use : std::uint8_t { recent, earlier, resting };
  struct HeldPage {
    Page page;
    bool changed = false;
    Use use = Use::recent;
  };
  struct PageState {
    double priority = 0;  // if it waits

    std::uint32_t newest_message = kNone;
    bool waits = false;
  };
  struct Link {
    Node target;
    std::uint32_t older;  // in its page's list, or in the list of free links
  };

  void note_waiting(std::uint32_t number, double priority);
  void read_with_messages(std::uint32_t number, Page& into);
  void apply_all_messages();
  void write(const Page& page);

  NodeFile* states_;
  unsigned page_bits_;
  std::size_t message_bytes_;
  Apply apply_;
  PageReader reader_;
  PageWriter writer_;
  PageBuffer passing_buffer_;
  Buffer<PageState> pages_;
  Buffer<std::uint32_t> waiting_pages_;
  std::uint32_t waiting_count_ = 0;

  Buffer<Link> links_;
  Buffer<std::byte> messages_;
  std::uint32_t links_used_ = 0;
  std::uint32_t free_link_ = kNone;
  std::uint64_t held_ = 0;
  std::uint64_t active_outside_;
  std::optional<double> least_waiting_;

  std::optional<BufferPool> pool_;
  std::vector<HeldPage> frames_;
  std::uint32_t resting_ = 0;
  std::uint64_t senders_unaged_ = 0;
  std::uint64_t misses_ = 0;
  std::uint64_t written_ = 0;
};

}  // namespace graphmill
