// What a run says: warnings always; on a terminal also a progress bar and notes. Off one, a clean run says nothing.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <set>
#include <string>
#include <string_view>

#include "caller.hpp"
#include "request.hpp"

namespace graphmill::command {

class Console {
 public:
  Console(Verbosity verbosity, Caller& caller);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  // Sends the settings' progress and warnings here, and lets the caller cancel.
  void attach(Settings& settings);
  // Whole lines, shown on a terminal or with --verbose.
  void note(std::string_view lines);
  // A line that is shown whatever the verbosity.
  void warn(std::string_view message);
  // Erases the bar for good, so that a result can have the terminal.
  void retire_bar();
  [[nodiscard]] const Caller& caller() const { return *caller_; }

 private:
  using Clock = std::chrono::steady_clock;

  void show(const Progress& progress);
  void draw_bar(const Progress& progress, std::chrono::duration<double> elapsed);
  void erase_bar();

  Caller* caller_;
  std::mutex mutex_;
  bool verbose_;
  bool notes_;
  bool bar_allowed_;
  bool bar_visible_ = false;
  Clock::time_point opened_ = Clock::now();
  std::set<std::string> announced_;  // phases, under --verbose

  // As last reported.
  std::string phase_;
  std::uint64_t round_ = 0;
  std::uint64_t done_ = 0;
  Clock::time_point phase_start_;
  std::uint64_t first_round_ = 0;  // at phase_start_
  Clock::time_point count_start_;  // when `done_` was last 0
};

}  // namespace graphmill::command
