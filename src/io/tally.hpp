// A call's phases, progress and statistics, gathered from all its threads.
#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "graphmill/settings.hpp"
#include "graphmill/stats.hpp"

namespace graphmill {

// The members do what those of Context with the same names promise.
class Tally {
 public:
  explicit Tally(const Settings& settings) : settings_(settings) {}

  void phase(std::string_view name, std::string_view unit, std::uint64_t total, std::uint64_t round);
  void advance(std::uint64_t amount);
  void warn(std::string_view message);
  void expect_rounds(std::uint64_t last, double tolerance);
  void add_round(const RoundStats& round);
  void summarise(std::string name, SummaryValue value);
  void note_resumed(std::uint64_t round);
  void note_not_converged();
  Stats finish();

 private:
  using Clock = std::chrono::steady_clock;

  void end_phase(Clock::time_point now);
  void report(Clock::time_point now);
  [[nodiscard]] std::optional<double> seconds_left(Clock::time_point now) const;

  const Settings& settings_;
  std::mutex mutex_;  // also keeps the callbacks to one at a time
  Stats stats_;
  std::optional<std::size_t> phase_;  // its place in stats_.seconds
  Clock::time_point phase_began_;
  std::uint64_t phases_begun_ = 0;
  std::string unit_;
  std::uint64_t total_ = 0;
  std::uint64_t round_ = 0;
  std::uint64_t last_round_ = 0;  // 0 if unknown
  double tolerance_ = 0;
  std::atomic<std::uint64_t> done_ = 0;
  std::atomic<Clock::time_point> next_report_{Clock::time_point()};
};

}  // namespace graphmill
