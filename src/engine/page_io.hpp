// Reading and writing the pages of a node file. A stored page is a frame of its bits and its states as planes.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/node_file.hpp"
#include "io/async_read.hpp"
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

// For one thread. It keeps nothing, so the file may change between reads.
class PageReader {
 public:
  explicit PageReader(const NodeFile& file);

  // Fills `into`, which has room from a PageRoom.
  void read(std::uint32_t page, Page& into);

 private:
  const NodeFile* file_;
  PlaneCodec codec_;
  Buffer<std::byte> stored_;
};

// A reader for passes in page order. It reads `piece_bytes` at once, and ahead of time.
class PageScanner {
 public:
  // It reads into `lent`, as far as that goes.
  PageScanner(const NodeFile& file, std::size_t piece_bytes, std::span<std::byte> lent = {});

  // The pages before `wanted_end` will be read next.
  void read(std::uint32_t page, Page& into, std::uint32_t wanted_end);
  // Starts to read pages that will be wanted after those that are being read now.
  void expect(std::uint32_t first, std::uint32_t end);
  // Ends a pass, in which no page that it was told of may change before it is read.
  void forget();

 private:
  // Pages that lie together in a file.
  struct Piece {
    AsyncRead read;
    std::uint32_t first = 0;
    std::uint32_t end = 0;
    std::uint64_t offset = 0;
    std::optional<Bytes> bytes = std::nullopt;  // once they have come

    [[nodiscard]] bool holds(std::uint32_t page) const { return page >= first && page < end; }
  };

  void start(Piece& piece, std::uint32_t first, std::uint32_t end);
  Bytes fetch(std::uint32_t page, std::uint32_t wanted_end);

  const NodeFile* file_;
  std::size_t capacity_;
  PlaneCodec codec_;
  Piece current_;
  Piece next_;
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
