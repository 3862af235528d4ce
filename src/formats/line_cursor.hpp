// Walks along lines of any length, a token at a time, for formats that put all of a node's neighbours on one line.
#pragma once

#include <cstdint>
#include <string_view>

#include "formats/bytes/input_stream.hpp"
#include "formats/edge_source.hpp"
#include "formats/text.hpp"

namespace graphmill {

class LineCursor {
 public:
  // Enough for the longest name with every character escaped as \uXXXX, and what surrounds it.
  static constexpr std::size_t kLookahead = 6 * kMaxNameBytes + 4 * kKiB;

  explicit LineCursor(InputStream& stream) : stream_(&stream), text_(stream.peek()), line_(stream.line()) { top_up(); }
  // Over a sample alone.
  explicit LineCursor(std::string_view text) : text_(text) {}

  // Skips blanks, and returns the text from there: kLookahead bytes or all that is left. Take tokens off its front.
  // Views into it last until the next call of anything here.
  std::string_view& text() {
    do {
      take_while(text_, is_blank);
      top_up();
    } while (!text_.empty() && is_blank(text_[0]));
    return text_;
  }
  bool at_line_end() { return text().empty() || is_line_end(text_[0]); }
  [[nodiscard]] bool at_end() const { return text_.empty(); }

  void next_line() {
    do {
      take_while(text_, [](char c) { return !is_line_end(c); });
      top_up();
    } while (!text_.empty() && !take_line_end(text_));
    top_up();
    ++line_;
  }
  [[nodiscard]] std::uint64_t line() const { return line_; }

 private:
  void top_up() {
    if (text_.size() >= kLookahead || stream_ == nullptr || stream_->ended()) return;
    stream_->skip(stream_->peek(0).size() - text_.size());
    text_ = stream_->peek();
  }

  InputStream* stream_ = nullptr;
  std::string_view text_;
  std::uint64_t line_ = 1;
};

}  // namespace graphmill
