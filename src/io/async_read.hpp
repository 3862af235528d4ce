// A read that goes on while its thread works. Two of these make a double buffer.
#pragma once

#include <cstdint>

#include "io/file.hpp"

namespace graphmill {

// Under direct I/O a background thread reads. Otherwise start() asks the kernel to read ahead and finish() copies.
class AsyncRead {
 public:
  // For reads of up to `capacity` bytes.
  AsyncRead(Context& context, std::size_t capacity);
  // Waits for a read in flight; so does start().
  ~AsyncRead();

  void start(const Readable& source, std::uint64_t offset, std::size_t size);
  // The bytes last until the next start().
  Bytes finish();
};

}  // namespace graphmill
