// A temporary sequence of records: written once, then read in order any number of times. Compressed and checksummed.
#pragma once

#include <cstdint>
#include <span>

#include "io/checkpoint.hpp"
#include "io/scratch_file.hpp"

namespace graphmill {

// T is trivially copyable and has no padding. Movable. While being written or read it takes under 1 MiB; once
// finished, next to nothing. A few records never reach the disk.
template <class T>
class Spool {
 public:
  class Reader {
   public:
    [[nodiscard]] bool empty() const;
    [[nodiscard]] const T& front() const;
    void pop();
    // The records from front() to the end of their frame, all popped. Empty at the end.
    std::span<const T> take();
  };

  explicit Spool(Context& context);
  void push(const T& record);
  void append(std::span<const T> records);
  void finish();
  [[nodiscard]] std::uint64_t size() const;
  // After finish(). Readers are independent, and may be in different threads.
  [[nodiscard]] Reader read() const;

  // After finish().
  void save(CheckpointWriter& out) const;
  static Spool load(Context& context, CheckpointReader& in);
};

}  // namespace graphmill
