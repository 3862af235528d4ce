// A read that goes on while its thread works. Two of these make a double buffer.
#pragma once

#include <cstdint>
#include <memory>

#include "io/file.hpp"

namespace graphmill {

// Under direct I/O a background thread reads. Otherwise start() asks the kernel to read ahead and finish() copies.
class AsyncRead {
 public:
  // For reads of up to `capacity` bytes, or of an extent if that is asked for and one is free.
  AsyncRead(Context& context, std::size_t capacity, TransferBuffer::Length length = TransferBuffer::Length::least);
  AsyncRead(AsyncRead&& other) noexcept;
  AsyncRead& operator=(AsyncRead&& other) noexcept;
  // Waits for a read in flight; so does start().
  ~AsyncRead();

  // `source` must stay where it is until the read has been finished or waited for.
  void start(const Readable& source, std::uint64_t offset, std::size_t size);
  // The bytes last until the next start().
  Bytes finish();

  [[nodiscard]] std::size_t capacity() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graphmill
