// Lets a run go on where an earlier one of the same job stopped.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "io/context.hpp"

namespace graphmill {

class CheckpointWriter {
 public:
  void write(Bytes bytes);
  template <class T>
  void put(const T& value) {
    write(std::as_bytes(std::span(&value, 1)));
  }
};

class CheckpointReader {
 public:
  void read(std::span<std::byte> room);
  template <class T>
  T get() {
    T value;
    read(std::as_writable_bytes(std::span(&value, 1)));
    return value;
  }
};

// The checkpoint of one job, in the first scratch folder. Saving and resuming use memory set aside at construction.
class Checkpoints {
 public:
  // `job` holds all that decides the result: the graph's fingerprint, the analysis and its options.
  Checkpoints(Context& context, std::string_view job);

  // If this job has a checkpoint that is whole, and the settings allow, calls `load` on it and returns true.
  // A damaged one is reported as a warning and removed.
  bool resume(const std::function<void(CheckpointReader&)>& load);
  // Whether it is time to save(). Cheap.
  [[nodiscard]] bool due() const;
  // Replaces the checkpoint in one step. `round` counts the rounds done, from 1.
  void save(std::uint64_t round, const std::function<void(CheckpointWriter&)>& write);
  // Call once the result is out. Without this call, the checkpoint stays for the next run.
  void remove();
};

}  // namespace graphmill
