// Characters, words and lines of ASCII-compatible text. Nothing here depends on the locale.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace graphmill {

inline constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

template <class Part>
constexpr bool contains(std::string_view text, Part part) {
  return text.find(part) != std::string_view::npos;
}

// Whether `word` is among `words`, which single spaces separate.
constexpr bool is_one_of(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    const std::size_t length = std::min(words.find(' '), words.size());
    if (words.substr(0, length) == word) return true;
    words.remove_prefix(std::min(length + 1, words.size()));
  }
  return false;
}

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = to_lower(c);
  return lower;
}

// The take_ functions remove what they return from the front of `text`.
template <class Test>
constexpr std::string_view take_while(std::string_view& text, Test test) {
  std::size_t length = 0;
  while (length < text.size() && test(text[length])) ++length;
  const std::string_view taken(text.data(), length);
  text.remove_prefix(length);
  return taken;
}

constexpr std::string_view take_digits(std::string_view& text) { return take_while(text, is_digit); }

constexpr bool take_char(std::string_view& text, char c) {
  if (!text.starts_with(c)) return false;
  text.remove_prefix(1);
  return true;
}

constexpr bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// Skips blanks first. Empty at the end of a line.
constexpr std::string_view take_word(std::string_view& text) {
  take_while(text, is_blank);
  return take_while(text, [](char c) { return !is_blank(c) && !is_line_end(c); });
}

// A line ends in LF, CR, CR LF, or the CR CR LF that a second conversion for Windows leaves.
inline constexpr std::size_t kLongestLineEnd = 3;
constexpr bool take_line_end(std::string_view& text) {
  return take_char(text, '\n') || take_prefix(text, "\r\n") || take_prefix(text, "\r\r\n") || take_char(text, '\r');
}

// Removes the line's end too, but does not return it.
constexpr std::string_view take_line(std::string_view& text) {
  const std::string_view line = take_while(text, [](char c) { return !is_line_end(c); });
  take_line_end(text);
  return line;
}

constexpr std::string_view trimmed(std::string_view text) {
  take_while(text, is_blank);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

constexpr bool is_digits(std::string_view text) { return !take_digits(text).empty() && text.empty(); }

// As in a URL. A % that no two hexadecimal digits follow stays.
inline std::string percent_decoded(std::string_view text) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string plain;
  while (plain += take_while(text, [](char c) { return c != '%'; }), take_char(text, '%')) {
    const bool coded = text.size() >= 2 && contains(kHex, to_lower(text[0])) && contains(kHex, to_lower(text[1]));
    plain += coded ? static_cast<char>(16 * kHex.find(to_lower(text[0])) + kHex.find(to_lower(text[1]))) : '%';
    if (coded) text.remove_prefix(2);
  }
  return plain;
}

// Whether the line that `text` starts is a comment. One that starts with a percent-encoded letter, %C3%89, is not.
constexpr bool is_comment(std::string_view text) {
  take_while(text, is_blank);
  if (!text.starts_with('%')) return text.starts_with('#') || text.starts_with("// ");
  constexpr std::string_view kHex = "0123456789ABCDEFabcdef";
  return text.size() < 4 || !contains(kHex, text[1]) || !contains(kHex, text[2]) || text[3] != '%';
}

}  // namespace graphmill
