// Users' text, made safe to show: nothing in it can move a terminal's cursor, recolour it or reorder a line.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace graphmill {

// Control characters, direction overrides and bytes that are not UTF-8 become \t, \n, \r or \xNN. Idempotent.
std::string printable(std::string_view text);

// The printable start of `text` between single quotes, for a message.
std::string excerpt(std::string_view text);

// The first character of some text.
struct Character {
  char32_t code = 0;
  std::size_t bytes = 1;
  bool valid = false;  // if not, it stands for one byte that starts no UTF-8 sequence

  [[nodiscard]] bool is_control() const;
};

// `text` is not empty.
Character first_character(std::string_view text);

// By simdjson, and so in jsonl/json_line.cpp.
bool is_utf8(std::string_view text);

// Appends the escapes that printable() writes for `bytes`, whatever they are.
void append_escaped(std::string& out, std::string_view bytes);
// Undoes that. A backslash before anything else stays.
std::string without_escapes(std::string_view text);

}  // namespace graphmill
