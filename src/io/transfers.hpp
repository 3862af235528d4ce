// Buffers for long reads and writes.
//
// Without the page cache, a transfer has to be long enough for a spinning disk by itself. So under direct I/O a call
// sets aside a few extents for each thread, which readers and writers borrow. They lie in huge pages, so that each
// reaches the disk as one request.
#pragma once

#include <mutex>
#include <vector>

#include "io/context.hpp"

namespace graphmill {

// Direct I/O widens a read to whole pages, so a buffer for `size` bytes must hold size + kReadSlack.
inline constexpr std::size_t kReadSlack = 2 * kDiskPage;

class ExtentPool {
 public:
  ExtentPool(Budget& budget, std::size_t extents, std::size_t extent_bytes);

  // Empty if none is left, or they are shorter than `least`.
  std::span<std::byte> borrow(std::size_t least);
  void give_back(std::span<std::byte> extent);

 private:
  Buffer<std::byte> memory_;
  std::mutex mutex_;
  std::vector<std::span<std::byte>> free_;
};

// For transfers of `least` bytes, or of an extent if one can be borrowed. It starts at a page, and is not zeroed.
// Movable.
class TransferBuffer {
 public:
  enum class Length { least, extent };

  TransferBuffer() = default;
  TransferBuffer(Context& context, std::size_t least, Length length = Length::extent);

  // The longest transfer.
  [[nodiscard]] std::size_t capacity() const { return span_.size() - kReadSlack; }
  [[nodiscard]] std::span<std::byte> span() const { return span_; }

 private:
  struct GiveBack {
    std::size_t size;
    ExtentPool* pool;
    void operator()(std::byte* extent) const { pool->give_back({extent, size}); }
  };

  std::unique_ptr<std::byte, GiveBack> borrowed_;
  Buffer<std::byte> own_;
  std::span<std::byte> span_;
};

}  // namespace graphmill
