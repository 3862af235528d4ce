// A read that goes on while its thread works. Two of these make a double buffer.
#pragma once

#include <cstdint>
#include <memory>

#include "io/file.hpp"

namespace graphmill {

// Under direct I/O a background thread reads. Otherwise start() asks the kernel to read ahead and finish() copies.
class AsyncRead {
 public:
  // For reads of up to `capacity` bytes.
  AsyncRead(Context& context, std::size_t capacity);
  // Cuts its memory off the front of `lent`, which starts at a page, or takes its own if that is too short.
  AsyncRead(Context& context, std::size_t capacity, std::span<std::byte>& lent);
  static constexpr std::size_t room_for(std::size_t capacity) { return align_up(capacity + kReadSlack, kDiskPage); }
  AsyncRead(AsyncRead&& other) noexcept;
  AsyncRead& operator=(AsyncRead&& other) noexcept;
  // Waits for a read in flight; so does start().
  ~AsyncRead();

  // `source` must stay where it is until the read has been finished or waited for.
  void start(const Readable& source, std::uint64_t offset, std::size_t size);
  // The bytes last until the next start().
  Bytes finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graphmill
