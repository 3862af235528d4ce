#include "formats/adjacency/node_state.hpp"

#include "formats/numbers.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// Takes the rest of a string that `quote` opened.
void skip_string(std::string_view& text, char quote) {
  for (bool escaped = false; !text.empty() && (escaped || !take_char(text, quote)); text.remove_prefix(1)) {
    escaped = !escaped && text[0] == '\\';
  }
}

}  // namespace

bool is_rank(std::string_view word) {
  return word.find_first_of(".eE") != std::string_view::npos && !contains(word, ',') && parse_number(word);
}

std::string_view take_leading_rank(std::string_view& list) {
  const std::string_view word = take_while(list, [](char c) { return !contains(" \t,;|\r\n", c); });
  take_while(list, is_blank);
  if (!list.empty() && contains(",;|", list[0])) list.remove_prefix(1);
  take_while(list, is_blank);
  return word;
}

std::string_view take_trailing_rank(std::string_view& list) {
  const std::size_t start = list.find_last_of(" \t;") + 1;
  const std::string_view word = list.substr(start);
  list = trimmed(list.substr(0, start));
  return word;
}

bool is_state_record(std::string_view value) {
  if (!take_char(value, '[') && !take_char(value, '(')) return false;
  std::size_t lists = 0;
  bool plain = false;
  std::size_t depth = 1;
  while (depth > 0 && !value.empty()) {
    const char c = value[0];
    value.remove_prefix(1);
    if (contains("[({", c)) {
      if (depth++ == 1) ++lists;
    } else if (contains("])}", c)) {
      --depth;
    } else {
      plain = plain || (depth == 1 && !contains(", ", c));
      if (contains("\"'", c)) skip_string(value, c);
    }
  }
  return lists == 1 && plain && value.empty();
}

}  // namespace graphmill
