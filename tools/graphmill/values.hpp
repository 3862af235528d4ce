// Options' values from text. Each function takes the whole text or throws a UsageError that says what it expects.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>

namespace graphmill::command {

inline constexpr double kUnbounded = std::numeric_limits<double>::infinity();

std::uint64_t to_count(std::string_view text, std::uint64_t least = 0,
                       std::uint64_t most = std::numeric_limits<std::uint64_t>::max());
// A finite number.
double to_number(std::string_view text, double least = 0, double most = kUnbounded);
// A number or an ISO 8601 time, as in a graph's time column.
double to_time(std::string_view text);
// 20240517, from "2024-05-17".
std::uint64_t to_day(std::string_view text);
// Bytes, from "64M", "1.5G", "2GiB", or "50%" of what the process may use; at least kMinimumMemory.
std::uint64_t to_memory(std::string_view text);
bool to_switch(std::string_view text);
// The position of `text` among `words`, which are separated by '|'.
std::size_t to_position(std::string_view text, std::string_view words);

// For an enumeration whose members are listed by `words` in their order.
template <class Enum>
Enum to_enum(std::string_view text, std::string_view words) {
  return static_cast<Enum>(to_position(text, words));
}

}  // namespace graphmill::command
