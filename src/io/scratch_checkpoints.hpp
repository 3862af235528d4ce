// Checkpoints that refer to data in scratch, and do not copy it. For this the scratch files have names, beside the
// checkpoints, and outlive a run that is killed.
//
// A short run does not wait for the disk, so its checkpoint holds only until the machine restarts.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <string>

#include "io/checkpoint.hpp"

namespace graphmill {

class ScratchCheckpoints {
 public:
  // Make it before anything is put in scratch. A `job` has one checkpoint, and one live run at most, which the caller
  // sees to. A checkpoint of other `contents`, or made with other memory, threads or folders, is dropped.
  ScratchCheckpoints(Context& context, std::string_view job, std::string_view contents);
  ScratchCheckpoints(const ScratchCheckpoints&) = delete;
  ScratchCheckpoints& operator=(const ScratchCheckpoints&) = delete;
  // Leaves the files only if there is a checkpoint.
  ~ScratchCheckpoints();

  // As for Checkpoints. Call resume() first.
  bool resume(const std::function<void(CheckpointReader&)>& load);
  [[nodiscard]] bool resumed() const { return resumed_; }
  // Whether the work so far is worth saving, and scratch can hold as much again without using any of its space twice.
  [[nodiscard]] bool due();
  // Whether the work since the last checkpoint would repay writing out what is in memory.
  [[nodiscard]] bool overdue() const;
  // Whether it would repay keeping what scratch holds, when the next stage could have written over it.
  [[nodiscard]] bool repays_keeping() const;
  void save(std::uint64_t stage, const std::function<void(CheckpointWriter&)>& write);
  void remove();

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool has_worked(double seconds_by_default) const;
  [[nodiscard]] std::string file_name(std::size_t stripe) const;
  Descriptor open_file(const std::filesystem::path& folder, std::size_t stripe);
  void remove_files();

  Context& context_;
  Checkpoints checkpoints_;
  std::string stem_;
  std::uint64_t contents_;
  Clock::time_point began_ = Clock::now();
  Clock::time_point last_saved_ = began_;
  bool saved_ = false;
  bool resumed_ = false;
  std::atomic<bool> all_named_ = true;
};

}  // namespace graphmill
