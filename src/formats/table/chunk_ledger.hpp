// Puts together what threads found in the chunks of a file, as if one had read them in order.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <map>
#include <mutex>

#include "formats/intake.hpp"

namespace graphmill {

// What a run of neighbouring chunks held, up to the first thing that ends the reading.
struct ChunkStretch {
  std::uint64_t chunks = 1;
  RowTally report;
  bool stopped = false;
  bool long_row = false;
  std::exception_ptr failure;

  void append(const ChunkStretch& later) {
    chunks += later.chunks;
    if (stopped) return;
    report.append(later.report);
    stopped = later.stopped;
    long_row = later.long_row;
    failure = later.failure;
  }
};

// Joins stretches as they meet, so it holds at most one for each thread, and in the end one for the file.
class ChunkLedger {
 public:
  void add(std::uint64_t index, ChunkStretch stretch) {
    if (stretch.stopped) stopped_ = true;
    const std::scoped_lock lock(mutex_);
    const auto added = stretches_.emplace(index, std::move(stretch)).first;
    join_with_next(added);
    if (added != stretches_.begin()) join_with_next(std::prev(added));
  }
  // Chunks are handed out in order, so all those before the one that stopped are already under way.
  [[nodiscard]] bool stopped() const { return stopped_; }
  // For when its total will not be wanted.
  void stop() { stopped_ = true; }
  [[nodiscard]] const ChunkStretch& total() const { return stretches_.at(0); }

 private:
  void join_with_next(std::map<std::uint64_t, ChunkStretch>::iterator first) {
    const auto next = stretches_.find(first->first + first->second.chunks);
    if (next == stretches_.end()) return;
    first->second.append(next->second);
    stretches_.erase(next);
  }

  std::mutex mutex_;
  std::map<std::uint64_t, ChunkStretch> stretches_;
  std::atomic<bool> stopped_ = false;
};

}  // namespace graphmill
