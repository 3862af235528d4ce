#include "report/html.hpp"

#include <fmt/format.h>

#include "formats/printable.hpp"

namespace graphmill::report {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (std::string_view("&<>\"'").find(c) == std::string_view::npos) {
      safe += c;
    } else {
      safe += fmt::format("&#{};", static_cast<int>(c));
    }
  }
  return safe;
}

std::string grouped(std::uint64_t count) {
  return count < 1000 ? std::to_string(count) : fmt::format("{},{:03}", grouped(count / 1000), count % 1000);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

std::string percentage(std::uint64_t part, std::uint64_t whole) {
  const double percent = 100 * static_cast<double>(part) / static_cast<double>(whole);
  if (part == 0 || part == whole) return fmt::format("{:.0f}&nbsp;%", percent);
  if (percent < 0.1) return "under 0.1&nbsp;%";
  if (percent > 99.9) return "over 99.9&nbsp;%";
  return fmt::format("{:.1f}&nbsp;%", percent);
}

}  // namespace graphmill::report
