// How much a bulk round reads or writes at once, and the memory that it reads into.
#pragma once

#include <span>

#include "io/context.hpp"

namespace graphmill {

// Under direct I/O the rooms lie in huge pages. A read is then one transfer for the disk, and not one for each 4 KiB,
// which makes a virtual disk several times as fast and leaves the CPUs to the round.
class ReadRooms {
 public:
  explicit ReadRooms(Context& context);

  [[nodiscard]] std::size_t piece_bytes() const { return piece_bytes_; }
  // For two reads of half a piece of the node file.
  [[nodiscard]] std::span<std::byte> for_pages(unsigned worker) const { return of(worker).first(page_bytes_); }
  // For two pieces or more: of node records in the map, and then of runs in the reduce.
  [[nodiscard]] std::span<std::byte> for_streams(unsigned worker) const { return of(worker).subspan(page_bytes_); }

 private:
  [[nodiscard]] std::span<std::byte> of(unsigned worker) const;

  unsigned threads_;
  std::size_t piece_bytes_;
  std::size_t page_bytes_;
  Buffer<std::byte> memory_;
};

}  // namespace graphmill
