// Stands in for the page cache under direct I/O: writes are copied to a few aligned buffers and go on in the
// background.
#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>
#include <vector>

#include "io/descriptor.hpp"
#include "io/threads.hpp"

namespace graphmill {

// For any number of threads. Once a write has failed, every later call throws its error.
class WriteBehind {
 public:
  WriteBehind(Budget& budget, unsigned threads, std::size_t extent_bytes);

  // Writes `first` and then `second`, which together are whole pages, at a page boundary.
  void write(const Descriptor& file, std::uint64_t offset, Bytes first, Bytes second);
  // Returns once the file holds all that has been written to this range.
  void settle(const Descriptor& file, std::uint64_t offset, std::size_t size);

 private:
  struct Slot {
    std::span<std::byte> buffer;
    const Descriptor* file = nullptr;  // null while the slot is free
    std::uint64_t offset = 0;
    std::size_t size = 0;
  };

  [[nodiscard]] bool pending(const Descriptor& file, std::uint64_t offset, std::size_t size) const;
  Slot& take_slot(const Descriptor& file, std::uint64_t offset, std::size_t size);
  void drain(Slot& slot);
  void release(Slot& slot, const std::exception_ptr& failure);

  std::size_t slot_bytes_;
  std::vector<Slot> slots_;
  Buffer<std::byte> memory_;
  std::mutex mutex_;
  std::condition_variable released_;
  std::exception_ptr failure_;
  TaskQueue writers_;
};

}  // namespace graphmill
