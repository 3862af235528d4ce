#include "console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "formats/printable.hpp"
#include "process.hpp"
#include "progress_line.hpp"
#include "words.hpp"

namespace graphmill::command {
namespace {

// A run shorter than this shows no bar.
constexpr std::chrono::milliseconds kBarDelay{100};
constexpr std::size_t kUsualWidth = 80;
constexpr std::string_view kEraseToEnd = "\x1b[K";
constexpr std::string_view kRed = "\x1b[1;31m";
constexpr std::string_view kYellow = "\x1b[1;33m";
constexpr std::string_view kPlain = "\x1b[0m";

std::string_view variable_text(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool has_capable_terminal() { return isatty(STDERR_FILENO) == 1 && variable_text("TERM") != "dumb"; }

bool is_in_foreground() {
  const pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return foreground < 0 || foreground == getpgrp();
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : kUsualWidth;
}

// There is nowhere to report a failure of this.
void emit(std::string_view text) { static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr)); }

void say_labelled(std::string_view label, std::string_view colour, std::string_view message) {
  const bool coloured = has_capable_terminal() && variable_text("NO_COLOR").empty();
  emit(fmt::format("graphmill: {}{}:{} {}\n", coloured ? colour : "", label, coloured ? kPlain : "",
                   printable(message)));
}

}  // namespace

void say_error(std::string_view message) { say_labelled("error", kRed, message); }

Console::Console(Verbosity verbosity)
    : verbose_(verbosity == Verbosity::verbose),
      notes_(verbose_ || (verbosity == Verbosity::normal && isatty(STDERR_FILENO) == 1)),
      bar_allowed_(notes_ && has_capable_terminal()) {}

Console::~Console() { erase_bar(); }

void Console::attach(Settings& settings) {
  settings.cancel = &cancellation();
  settings.on_warning = [this](std::string_view message) { warn(message); };
  if (bar_allowed_ || verbose_) settings.on_progress = [this](const Progress& progress) { show(progress); };
}

void Console::note(std::string_view lines) {
  const std::scoped_lock lock(mutex_);
  erase_bar();
  if (!notes_) return;
  for (const std::string& line : split(lines, '\n')) emit(printable(line) + '\n');
}

void Console::warn(std::string_view message) {
  const std::scoped_lock lock(mutex_);
  erase_bar();
  say_labelled("warning", kYellow, message);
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
    emit(fmt::format("phase: {}\n", progress.phase));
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
    draw_bar({.phase = phase_, .unit = "rounds", .done = round_ - first_round_, .round = round_}, now - phase_start_);
  } else {
    draw_bar(progress, now - count_start_);
  }
}

void Console::draw_bar(const Progress& progress, std::chrono::duration<double> elapsed) {
  if (!bar_allowed_ || Clock::now() - opened_ < kBarDelay || !is_in_foreground()) return;
  // The last column stays free, since some terminals wrap on reaching it.
  emit(fmt::format("\r{}{}", progress_line(progress, elapsed.count(), terminal_width() - 1), kEraseToEnd));
  bar_visible_ = true;
}

void Console::erase_bar() {
  if (!bar_visible_) return;
  emit("\r");
  emit(kEraseToEnd);
  bar_visible_ = false;
}

}  // namespace graphmill::command
