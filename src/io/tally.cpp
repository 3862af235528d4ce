#include "io/tally.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace graphmill {
namespace {

constexpr std::chrono::milliseconds kReportInterval{100};
// So many phases are each reported as they begin. After that, a million quick rounds must not mean a million reports.
constexpr std::uint64_t kPhasesAlwaysReported = 200;
constexpr std::size_t kMostRoundsKept = 10'000;
// The pace is judged by so many rounds: the first ones of a run converge faster than the rest will.
constexpr std::size_t kRecentRounds = 4;

// How many more it takes, if the change goes on shrinking by the same factor in each.
std::optional<double> rounds_to_converge(std::span<const RoundStats> recent, double tolerance) {
  const double first = recent.front().change.value_or(0);
  const double last = recent.back().change.value_or(0);
  if (last <= 0 || last >= first) return std::nullopt;
  const double shrinking = std::log(last / first) / static_cast<double>(recent.size() - 1);
  return std::max(1.0, std::ceil(std::log(tolerance / last) / shrinking));
}

// The place of `name` in a list of named values, to which it is added if new.
template <class Value>
std::size_t position_of_name(std::vector<std::pair<std::string, Value>>& entries, std::string_view name) {
  const auto found =
      std::find_if(entries.begin(), entries.end(), [&](const auto& entry) { return entry.first == name; });
  const auto place = static_cast<std::size_t>(found - entries.begin());
  if (found == entries.end()) entries.emplace_back(name, Value{});
  return place;
}

}  // namespace

void Tally::phase(std::string_view name, std::string_view unit, std::uint64_t total, std::uint64_t round) {
  const std::lock_guard lock(mutex_);
  const Clock::time_point now = Clock::now();
  end_phase(now);
  phase_ = position_of_name(stats_.seconds, name);
  phase_began_ = now;
  unit_ = unit;
  total_ = total;
  round_ = round;
  done_ = 0;
  if (++phases_begun_ <= kPhasesAlwaysReported || now >= next_report_.load()) report(now);
}

void Tally::advance(std::uint64_t amount) {
  if (!settings_.on_progress) return;
  done_.fetch_add(amount, std::memory_order_relaxed);
  const Clock::time_point now = Clock::now();
  if (now < next_report_.load(std::memory_order_relaxed)) return;
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (lock) report(now);
}

void Tally::report(Clock::time_point now) {
  if (!settings_.on_progress || !phase_) return;
  next_report_ = now + kReportInterval;
  settings_.on_progress({.phase = stats_.seconds[*phase_].first,
                         .unit = unit_,
                         .done = done_,
                         .total = total_,
                         .round = round_,
                         .seconds_left = seconds_left(now)});
}

std::optional<double> Tally::seconds_left(Clock::time_point now) const {
  if (round_ == 0 || round_ > last_round_ || stats_.rounds.size() == kMostRoundsKept) return std::nullopt;
  const std::span<const RoundStats> all = stats_.rounds;
  const std::span<const RoundStats> recent = all.last(std::min(all.size(), kRecentRounds));
  if (recent.empty()) return std::nullopt;
  auto rounds = static_cast<double>(last_round_ - round_ + 1);
  if (tolerance_ > 0) {
    const std::optional<double> needed = rounds_to_converge(recent, tolerance_);
    if (!needed) return std::nullopt;
    rounds = std::min(rounds, *needed);
  }
  double seconds = 0;
  for (const RoundStats& round : recent) seconds += round.seconds;
  const double each = seconds / static_cast<double>(recent.size());
  return rounds * each - std::min(each, std::chrono::duration<double>(now - phase_began_).count());
}

void Tally::expect_rounds(std::uint64_t last, double tolerance) {
  const std::lock_guard lock(mutex_);
  last_round_ = last;
  tolerance_ = tolerance;
}

void Tally::end_phase(Clock::time_point now) {
  if (phase_) stats_.seconds[*phase_].second += std::chrono::duration<double>(now - phase_began_).count();
  phase_.reset();
}

void Tally::warn(std::string_view message) {
  const std::lock_guard lock(mutex_);
  if (settings_.on_warning) settings_.on_warning(message);
}

void Tally::add_round(const RoundStats& round) {
  const std::lock_guard lock(mutex_);
  if (stats_.rounds.size() < kMostRoundsKept) stats_.rounds.emplace_back();
  RoundStats& last = stats_.rounds.back();
  last.seconds += round.seconds;
  last.active += round.active;
  last.messages += round.messages;
  last.spilled_bytes += round.spilled_bytes;
  last.change = round.change;
}

void Tally::summarise(std::string name, SummaryValue value) {
  const std::lock_guard lock(mutex_);
  const std::size_t place = position_of_name(stats_.summary, name);
  stats_.summary[place] = {std::move(name), std::move(value)};
}

void Tally::note_resumed(std::uint64_t round) {
  const std::lock_guard lock(mutex_);
  stats_.resumed_from_round = round;
}

void Tally::note_not_converged() {
  const std::lock_guard lock(mutex_);
  stats_.converged = false;
}

Stats Tally::finish() {
  const std::lock_guard lock(mutex_);
  end_phase(Clock::now());
  return stats_;
}

}  // namespace graphmill
