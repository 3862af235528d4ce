#include "output/text_buffer.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "io/memory.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kTextBufferBytes = 256 * kKiB;

// Spreadsheets run such a cell even between quotes, but not after an apostrophe.
bool is_formula(std::string_view text) {
  std::string_view rest = text;
  take_while(rest, [](char c) { return is_blank(c) || is_line_end(c); });
  return !rest.empty() && contains("=+-@", rest[0]) && !parse_number(text);
}

// Some locales split at semicolons, which could start a formula inside a name.
bool needs_no_csv_quotes(char c) { return c >= ' ' && c <= '~' && c != ',' && c != ';' && c != '"'; }

}  // namespace

TextBuffer::TextBuffer(TextTaker take, bool for_terminal)
    : take_(std::move(take)),
      for_terminal_(for_terminal),
      buffer_(kTextBufferBytes),
      next_(buffer_.data()),
      end_(next_ + buffer_.size()) {}

void TextBuffer::put(std::string_view text) {
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, buffer_.size());
    make_space(piece.size());
    next_ += piece.copy(next_, piece.size());
    text.remove_prefix(piece.size());
  }
}

void TextBuffer::put_pairs(std::span<const std::uint64_t> firsts, char separator,
                           std::span<const std::uint64_t> seconds) {
  constexpr std::size_t kHeadBytes = 32;  // any whole number and the separator, moved at once
  constexpr std::size_t kLineCapacity = 2 * kHeadBytes + kLongestNumber;
  std::array<char, kLineCapacity> head{};
  std::size_t head_size = 0;
  for (std::size_t i = 0; i < firsts.size();) {
    make_space(kLineCapacity);
    char* out = next_;  // a member would be loaded again after each character stored
    for (const char* const last = end_ - kLineCapacity; i < firsts.size() && out <= last; ++i) {
      if (i == 0 || firsts[i] != firsts[i - 1]) {
        head_size = static_cast<std::size_t>(write_whole(head.data(), firsts[i]) - head.data());
        head[head_size++] = separator;
      }
      std::memcpy(out, head.data(), kHeadBytes);
      out = write_whole(out + head_size, seconds[i]);
      *out++ = '\n';
    }
    next_ = out;
  }
}

void TextBuffer::put_quoted(std::string_view text) {
  std::string shown;
  if (for_terminal_) text = shown = printable(text);
  put('"');
  for (std::size_t quote = 0; (quote = text.find('"')) != std::string_view::npos; text.remove_prefix(quote + 1)) {
    put(text.substr(0, quote + 1));
    put('"');
  }
  put(text);
  put('"');
}

bool TextBuffer::put_csv_cell(std::string_view text) {
  const bool formula = is_formula(text);
  if (formula) {
    put_quoted(std::string("'").append(text));
  } else if (std::ranges::all_of(text, needs_no_csv_quotes) && text == trimmed(text)) {
    put(text);
  } else {
    put_quoted(text);
  }
  return formula;
}

void TextBuffer::flush() {
  const std::string_view text(buffer_.data(), next_);
  next_ = buffer_.data();
  take_(text);
}

}  // namespace graphmill
