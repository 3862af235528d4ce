// The node file: a fixed-width state and an "active" bit for every node, in compressed pages in scratch.
// A page that is not rewritten stays where it is, so a round costs what it changes.
#pragma once

#include <cstdint>
#include <vector>

#include "graphmill/detail/kernel.hpp"
#include "io/checkpoint.hpp"
#include "io/scratch_file.hpp"

namespace graphmill {

using detail::Page;

// Until it is written, a node's state is all zero bytes and it is not active. Movable while nothing reads or writes it.
// Threads may read and write different pages at once, through PageReader and PageWriter.
class NodeFile {
 public:
  NodeFile(Context& context, std::uint64_t nodes, std::size_t width);

  [[nodiscard]] Context& context() const { return *context_; }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::uint64_t active() const;

  [[nodiscard]] unsigned page_bits() const { return page_bits_; }
  [[nodiscard]] std::uint32_t pages() const { return static_cast<std::uint32_t>(table_.size()); }
  // The nodes in the largest page, and in one page.
  [[nodiscard]] std::uint32_t page_capacity() const { return page_size(0); }
  [[nodiscard]] std::uint32_t page_size(std::uint32_t page) const;
  [[nodiscard]] std::uint32_t active_in(std::uint32_t page) const { return table_[page].active; }
  // False only if no node from `first` up to `end` is active. It reads no page.
  [[nodiscard]] bool may_be_active(Node first, Node end) const;
  // Makes a page's nodes idle without rewriting it.
  void deactivate(std::uint32_t page);

  // Reuses the space of pages that have been replaced. Call it between passes, once all writers are flushed.
  void tidy();

  // Whether the states lie by their nodes' places, as they do during a long search (passes/long_search.hpp).
  [[nodiscard]] bool is_clustered() const { return clustered_; }
  void set_clustered(bool clustered) { clustered_ = clustered; }

  // By all threads.
  [[nodiscard]] NodeFile copy() const;
  void save(CheckpointWriter& out) const;
  void load(CheckpointReader& in);

 private:
  friend class PageReader;
  friend class PageScanner;
  friend class PageWriter;

  struct Entry {
    std::uint64_t offset = 0;
    std::uint64_t busy = 0;  // a bit for each 64th of the page that has an active node
    std::uint32_t size = 0;  // 0 if the page was never written
    std::uint32_t active = 0;
    std::uint64_t file = 0;
  };

  [[nodiscard]] std::size_t max_page_bytes() const;
  // There are two generations of files, with one for each writer. Pages are appended to the young one.
  [[nodiscard]] std::size_t young_file(unsigned writer) const { return 2 * std::size_t{writer} + young_; }
  [[nodiscard]] Bytes read_page(const Entry& entry, const Buffer<std::byte>& room) const;
  void append_page(Entry& entry, Bytes bytes, unsigned writer = 0);

  Context* context_;
  std::uint64_t nodes_;
  std::size_t width_;
  unsigned page_bits_;
  Buffer<Entry> table_;
  std::vector<ScratchFile> files_;
  unsigned young_ = 0;
  bool clustered_ = false;
};

}  // namespace graphmill
