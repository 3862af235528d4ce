#include "report/html.hpp"

#include <fmt/format.h>

#include "formats/printable.hpp"

namespace graphmill::report {
namespace {

constexpr std::size_t kLongestShownName = 200;  // in bytes

std::string cut_short(std::string_view name) {
  std::size_t size = 0;
  while (size < std::min(name.size(), kLongestShownName)) size += first_character(name.substr(size)).bytes;
  return std::string(name.substr(0, size)) + (size < name.size() ? "\u2026" : "");
}

}  // namespace

std::string shown_node(const Value& id, std::string_view label) {
  const auto* number = std::get_if<IntegerId>(&id);
  const std::string name = number != nullptr ? std::to_string(static_cast<std::uint64_t>(*number))
                                             : cut_short(std::get<std::string_view>(id));
  return label.empty() ? name : fmt::format("{} ({})", cut_short(label), name);
}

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
