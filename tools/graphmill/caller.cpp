#include "caller.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "formats/printable.hpp"
#include "process.hpp"

namespace graphmill::command {
namespace {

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

bool Caller::wants_notes() const { return isatty(STDERR_FILENO) == 1; }
bool Caller::wants_bar() const { return has_capable_terminal(); }
// The last column stays free, since some terminals wrap on reaching it.
std::size_t Caller::bar_width() const { return is_in_foreground() ? terminal_width() - 1 : 0; }
void Caller::draw_bar(std::string_view line) { emit(fmt::format("\r{}{}", line, kEraseToEnd)); }
void Caller::say(std::string_view line) { emit(fmt::format("{}\n", line)); }
void Caller::warn(std::string_view message) { say_labelled("warning", kYellow, message); }
const std::atomic<bool>& Caller::cancellation() const { return command::cancellation(); }

}  // namespace graphmill::command
