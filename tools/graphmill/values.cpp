#include "values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "formats/text.hpp"
#include "formats/times.hpp"
#include "graphmill/error.hpp"
#include "graphmill/settings.hpp"
#include "io/machine.hpp"
#include "words.hpp"

namespace graphmill::command {
namespace {

[[noreturn]] void refuse_value(std::string_view text, std::string_view expected) {
  throw UsageError(fmt::format("expected {}, not '{}'", expected, text));
}

template <class Number>
bool read_whole_text(std::string_view text, Number& number) {
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc{} && stop == end;
}

// The power of two that a unit such as "m", "mb" or "mib" stands for, or -1.
int unit_exponent(std::string_view unit) {
  if (unit.empty() || unit == "b") return 0;
  const std::size_t step = std::string_view("kmgt").find(unit.front());
  unit.remove_prefix(1);
  if (step == std::string_view::npos || !(unit.empty() || unit == "b" || unit == "ib")) return -1;
  return 10 * static_cast<int>(step + 1);
}

}  // namespace

std::uint64_t to_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t count = 0;
  if (read_whole_text(text, count) && count >= least && count <= most) return count;
  const bool bounded = most != std::numeric_limits<std::uint64_t>::max();
  refuse_value(text, bounded ? fmt::format("a whole number from {} to {}", least, most)
                             : fmt::format("a whole number, {} or more", least));
}

double to_number(std::string_view text, double least, double most) {
  double number = 0;
  if (read_whole_text(text, number) && std::isfinite(number) && number >= least && number <= most) return number;
  refuse_value(text, std::isfinite(most) ? fmt::format("a number from {} to {}", least, most)
                                         : fmt::format("a number, {} or more", least));
}

double to_time(std::string_view text) {
  if (const std::optional<double> time = parse_time(text)) return *time;
  throw UsageError(fmt::format("'{}' {}", text, why_not_a_time(text)));
}

std::uint64_t to_day(std::string_view text) {
  constexpr std::string_view kExample = "2024-05-17";
  const auto alike = [](char a, char b) { return is_digit(b) ? is_digit(a) : a == b; };
  if (!std::ranges::equal(text, kExample, alike) || !parse_time(text)) {
    refuse_value(text, fmt::format("a date such as {}", kExample));
  }
  return to_count(replace_all(text, "-", ""));
}

std::uint64_t to_memory(std::string_view text) {
  constexpr double kAbsurd = 0x1p62;
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const int exponent = unit_exponent(lower_case(text.substr(digits)));
  double amount = 0;
  if (text.substr(digits) == "%") {
    if (!read_whole_text(text.substr(0, digits), amount) || amount <= 0 || amount > 100) {
      refuse_value(text, "a share of the memory above 0% and up to 100%");
    }
    const Machine machine = this_machine();
    const auto whole = static_cast<double>(std::min(machine.ram, machine.address_space));
    return std::max(kMinimumMemory, static_cast<std::uint64_t>(whole * amount / 100));
  }
  if (exponent < 0 || !read_whole_text(text.substr(0, digits), amount) || std::ldexp(amount, exponent) > kAbsurd) {
    refuse_value(text, "a size such as 64M, 1.5G, 2GiB or 50%");
  }
  const auto bytes = static_cast<std::uint64_t>(std::ldexp(amount, exponent));
  if (bytes < kMinimumMemory) refuse_value(text, fmt::format("at least {}M", kMinimumMemory >> 20));
  return bytes;
}

bool to_switch(std::string_view text) {
  const std::string word = lower_case(text);
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  refuse_value(text, "true or false");
}

std::size_t to_position(std::string_view text, std::string_view words) {
  const Words allowed = split(words, '|');
  const auto found = std::ranges::find(allowed, text);
  if (found == allowed.end()) refuse_value(text, "one of " + join(allowed, ", "));
  return static_cast<std::size_t>(found - allowed.begin());
}

}  // namespace graphmill::command
