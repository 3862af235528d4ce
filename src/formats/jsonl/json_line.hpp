// Splits a line of JSON Lines into its keys and their values as text. simdjson is kept to one source file.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "io/memory.hpp"

namespace graphmill {

struct JsonMember {
  enum class Kind { literal, string, object, array, broken_string };

  std::string_view key;
  std::string_view text;  // a string without its escapes, a number or boolean as written, or else empty
  Kind kind = Kind::literal;
  std::span<const JsonMember> items{};  // of an array, if they were asked for
};

// For one thread.
class JsonLine {
 public:
  // What the longest line makes it touch.
  static constexpr std::size_t kBytes = 2 * kMiB + 256 * kKiB;

  JsonLine();
  JsonLine(JsonLine&& other) noexcept;
  JsonLine& operator=(JsonLine&& other) noexcept;
  ~JsonLine();

  // kChunkPadding bytes after `line` must be readable. The members last as long as it does, and until the next call.
  // Throws BadLine unless it is one object.
  std::span<const JsonMember> split(std::string_view line, bool with_items = false);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace graphmill
