// Reading and writing the pages of a node file. A stored page is a checksum, then its bits and its states as planes.
#pragma once

#include <cstdint>

#include "engine/node_file.hpp"
#include "io/planes.hpp"

namespace graphmill {

inline constexpr std::uint32_t kNoPage = ~std::uint32_t{0};

// Memory for some pages of a node file.
class PageRoom {
 public:
  explicit PageRoom(const NodeFile& file, std::size_t pages = 1);
  static std::size_t bytes_for_one(const NodeFile& file);
  // A page with no nodes yet.
  [[nodiscard]] Page page(std::size_t i = 0) const;

 private:
  std::size_t bit_bytes_;
  std::size_t page_bytes_;
  Buffer<std::byte> memory_;
};

// For one thread.
class PageReader {
 public:
  // Reads up to `piece_bytes` at once when it is told that the pages after one will be wanted too.
  explicit PageReader(const NodeFile& file, std::size_t piece_bytes = 0);

  // Fills `into`, which has room from a PageRoom. The pages before `wanted_end` will be read next.
  void read(std::uint32_t page, Page& into, std::uint32_t wanted_end = 0);
  // Call before reading on if the file has been tidied.
  void forget() { piece_ = {}; }

 private:
  Bytes fetch(std::uint32_t page, std::uint32_t wanted_end);

  const NodeFile* file_;
  PlaneCodec codec_;
  Buffer<std::byte> room_;
  Bytes piece_;
  std::uint64_t piece_file_ = 0;
  std::uint64_t piece_offset_ = 0;
};

// For one thread. Writers that work at once have different numbers, each below Context::threads().
class PageWriter {
 public:
  // Gathers `piece_bytes` before it writes.
  PageWriter(NodeFile& file, unsigned writer, std::size_t piece_bytes = 0);

  // The page can be read again after flush(), or at once if `piece_bytes` is 0.
  void write(const Page& page);
  void flush();

 private:
  NodeFile* file_;
  unsigned writer_;
  std::size_t piece_bytes_;
  PlaneCodec codec_;
  Buffer<std::byte> pending_;
  std::size_t used_ = 0;
};

}  // namespace graphmill
