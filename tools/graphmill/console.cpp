#include "console.hpp"

#include <fmt/format.h>

#include "formats/printable.hpp"
#include "progress_line.hpp"
#include "words.hpp"

namespace graphmill::command {
namespace {

// A run shorter than this shows no bar.
constexpr std::chrono::milliseconds kBarDelay{100};

}  // namespace

Console::Console(Verbosity verbosity, Caller& caller)
    : caller_(&caller),
      verbose_(verbosity == Verbosity::verbose),
      notes_(verbose_ || (verbosity == Verbosity::normal && caller.wants_notes())),
      bar_allowed_(verbosity != Verbosity::quiet && caller.wants_bar()) {}

Console::~Console() { erase_bar(); }

void Console::attach(Settings& settings) {
  settings.cancel = &caller_->cancellation();
  settings.on_warning = [this](std::string_view message) { warn(message); };
  if (bar_allowed_ || verbose_) settings.on_progress = [this](const Progress& progress) { show(progress); };
}

void Console::note(std::string_view lines) {
  const std::scoped_lock lock(mutex_);
  erase_bar();
  if (!notes_) return;
  for (const std::string& line : split(lines, '\n')) caller_->say(printable(line));
}

void Console::warn(std::string_view message) {
  const std::scoped_lock lock(mutex_);
  erase_bar();
  caller_->warn(printable(message));
}

void Console::retire_bar() {
  const std::scoped_lock lock(mutex_);
  erase_bar();
  bar_allowed_ = false;
}

void Console::show(const Progress& progress) {
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  const bool new_phase = progress.phase != phase_;
  // Phases alternate within rounds, of which there may be millions.
  if (verbose_ && new_phase && announced_.emplace(progress.phase).second) {
    erase_bar();
    caller_->say(fmt::format("phase: {}", progress.phase));
  }
  // Rounds that end before they can report any progress are measured by the round.
  const bool quick_rounds = !new_phase && round_ > 0 && progress.round > round_ && done_ == 0;
  if (new_phase || progress.round < round_) {
    phase_start_ = now;
    first_round_ = progress.round;
  }
  if (new_phase || progress.round != round_ || progress.done < done_) count_start_ = now;
  phase_ = progress.phase;
  round_ = progress.round;
  done_ = progress.done;

  if (quick_rounds) {
    draw_bar({.phase = phase_,
              .unit = "rounds",
              .done = round_ - first_round_,
              .round = round_,
              .seconds_left = progress.seconds_left},
             now - phase_start_);
  } else {
    draw_bar(progress, now - count_start_);
  }
}

void Console::draw_bar(const Progress& progress, std::chrono::duration<double> elapsed) {
  const std::size_t width = bar_allowed_ && Clock::now() - opened_ >= kBarDelay ? caller_->bar_width() : 0;
  if (width == 0) return;
  caller_->draw_bar(progress_line(progress, elapsed.count(), width));
  bar_visible_ = true;
}

void Console::erase_bar() {
  if (std::exchange(bar_visible_, false)) caller_->draw_bar("");
}

}  // namespace graphmill::command
