// How readers complain: always with the file, the line and the cause.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "graphmill/error.hpp"

namespace graphmill {

// The cause alone. Whoever knows the line's number catches this, and skips the line or throws line_error().
class BadLine : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline InputError file_error(std::string_view file, std::string_view cause) {
  return InputError{fmt::format("{}: {}", file, cause)};
}

inline std::string line_in(std::string_view file, std::uint64_t line) { return fmt::format("{}, line {}", file, line); }

inline InputError line_error(std::string_view file, std::uint64_t line, std::string_view cause) {
  return file_error(line_in(file, line), cause);
}

}  // namespace graphmill
