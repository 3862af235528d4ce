// A node file, read in id order. Within a class, nodes are numbered in that order, so the nodes of consecutive blocks
// of ids are one range of the file for each class. All threads copy those ranges to memory, a window at a time.
#pragma once

#include <array>
#include <vector>

#include "external/page_io.hpp"
#include "store/ids.hpp"

namespace graphmill {

class StatesById {
 public:
  // It takes `memory`, or a block's states for each thread; and a reader of pages for each.
  StatesById(const Store& store, const NodeFile& file, std::size_t memory);

  // Loads the window that begins with this block of ids. Returns the block after its last.
  std::uint64_t load(std::uint64_t first_block);
  // Of the i-th node of a block of the window. From any thread.
  [[nodiscard]] const std::byte* state(const IdBlock& block, std::uint32_t i) const {
    const Range& range = ranges_[block.classes[i]];
    if (block.nodes[i] - range.first >= range.size) refuse_index();
    return range.states + (block.nodes[i] - range.first) * file_->width();
  }

 private:
  struct Range {
    Node first = 0;
    Node size = 0;
    std::byte* states = nullptr;
  };
  struct Reader {
    PageBuffer buffer;
    PageReader pages;
  };

  std::array<std::uint64_t, kClasses> nodes_from(std::uint64_t block);
  void read(Reader& reader, const Range& range) const;
  [[noreturn]] void refuse_index() const;

  const IdFiles* files_;
  const NodeFile* file_;
  IdLookup ids_;
  std::vector<Reader> readers_;
  Buffer<std::byte> states_;
  std::uint64_t window_blocks_ = 0;
  std::uint64_t first_block_ = 0;
  std::array<Range, kClasses> ranges_{};
};

}  // namespace graphmill
