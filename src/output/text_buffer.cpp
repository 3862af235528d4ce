#include "output/text_buffer.hpp"

#include <algorithm>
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
    make_room(piece.size());
    next_ += piece.copy(next_, piece.size());
    text.remove_prefix(piece.size());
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
