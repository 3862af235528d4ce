#include "progress_line.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/memory.hpp"
#include "words.hpp"

namespace graphmill::command {
namespace {

constexpr std::size_t kShortestBar = 8;
constexpr std::size_t kLongestBar = 30;
constexpr std::size_t kBarFrame = 4;  // two brackets, and the gap before the next part

std::string quantity_text(double amount, std::string_view unit) {
  return unit == "bytes" ? describe_size(static_cast<std::uint64_t>(amount))
                         : fmt::format("{} {}", amount_text(amount), unit);
}

std::string parts_text(Words parts) {
  std::erase(parts, "");
  return join(parts, "  ");
}

std::string bar_text(double fraction, std::size_t length) {
  const auto filled = static_cast<std::size_t>(fraction * static_cast<double>(length));
  return fmt::format("[{}{}]", std::string(filled, '#'), std::string(length - filled, '-'));
}

}  // namespace

std::string progress_line(const Progress& progress, double seconds, std::size_t width) {
  const auto done = static_cast<double>(progress.done);
  const bool moving = progress.done > 0 && seconds > 0;
  const bool bounded = progress.total > 0;
  const double fraction = bounded ? std::min(done / static_cast<double>(progress.total), 1.0) : 0;

  const std::string phase = progress.round > 0 ? fmt::format("round {}", progress.round) : std::string(progress.phase);
  const std::string count = moving && progress.unit != "rounds" ? quantity_text(done, progress.unit) : "";
  const std::string amount = bounded ? fmt::format("{:3}%", static_cast<int>(100 * fraction)) : count;
  const std::string rate = moving ? quantity_text(done / seconds, progress.unit) + "/s" : "";
  std::string left;
  if (progress.seconds_left) {
    left = duration_text(*progress.seconds_left) + " left in all";
  } else if (moving && bounded) {
    left = duration_text(seconds * (1 - fraction) / fraction) + " left";
  }

  // The bar's length depends on the width alone, so that it does not twitch as the figures change.
  constexpr std::size_t kUsualFigures = 48;
  const std::size_t length = std::min(kLongestBar, width - std::min(width, kUsualFigures + kBarFrame));
  const std::string bar = bounded && length >= kShortestBar ? bar_text(fraction, length) : "";

  // It may come in the middle of the rounds, and last longer than they do.
  const std::string reason = progress.phase == "derive" ? "(reordering the edges, to save more time later)" : "";
  for (const Words& parts :
       {Words{phase, reason, bar, amount, rate, left}, Words{phase, reason, amount, reason.empty() ? rate : "", left},
        Words{phase, amount, left}}) {
    if (std::string line = parts_text(parts); line.size() <= width) return line;
  }
  return parts_text({phase, amount}).substr(0, width);
}

}  // namespace graphmill::command
