#include "formats/bytes/input_stream.hpp"

#include <cstring>
#include <utility>

#include "formats/bytes/decoders.hpp"
#include "formats/bytes/signatures.hpp"
#include "formats/faults.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

// Enough to tell what a file is.
constexpr std::size_t kHeadBytes = 4 * kKiB;

}  // namespace

InputStream::InputStream(Context& context, const std::filesystem::path& path, StreamMemory& memory)
    : context_(context),
      memory_(memory),
      path_(path),
      name_(path == "-" ? "standard input" : printable(path.string())),
      file_(context, path),
      source_([this](std::span<char> room) { return read_file(room); }),
      text_(memory.window.data(), 0) {
  refill(kHeadBytes);
  if (const std::string_view compression = compression_of(text_); !compression.empty()) {
    compression_ = compression;
    try {
      source_ = decompressed(take_head(), std::move(source_), memory.decoder);
    } catch (const DecodeError& error) {
      throw file_error(name_, error.what());
    }
    refill(kHeadBytes);
  }
  if (const std::string_view inner = compression_of(text_); !inner.empty()) {
    throw file_error(name_, fmt::format("this is compressed twice, {} inside {}; pipe in `{} -dc FILE`", inner,
                                        compression_, compression_));
  }
  refuse_if(foreign_container(text_));
}

void InputStream::decode_text(const std::string& encoding) {
  const std::string_view marked = unicode_encoding_of(text_);
  encoding_ = marked.empty() ? encoding : marked;
  if (encoding_.empty() || is_one_of(lower_case(encoding_), "auto utf-8 utf8 utf-8-sig")) {
    encoding_ = "UTF-8";
  } else {
    const bool python_spelling = lower_case(encoding_) == "latin-1";
    source_ = as_utf8(take_head(), std::move(source_), python_spelling ? "latin1" : encoding_);
    refill(kHeadBytes);
  }
  take_prefix(text_, kByteOrderMark);
  refuse_if(foreign_content(text_));
}

void InputStream::report_progress() {
  reporting_ = true;
  context_.advance(bytes_read_);
}

void InputStream::skip(std::size_t bytes, std::uint64_t lines) {
  text_.remove_prefix(bytes);
  line_ += lines;
}

std::string_view InputStream::peek_line() {
  std::string_view text = peek(kMaxRowBytes);
  return take_line(text);
}

bool InputStream::skip_line() {
  if (peek(1).empty()) return false;
  do {
    take_while(text_, [](char c) { return !is_line_end(c); });
  } while (!peek(kLongestLineEnd).empty() && !take_line_end(text_));
  ++line_;
  return true;
}

std::optional<std::uint64_t> InputStream::position() const {
  // Standard input may be a regular file that was opened part of the way through.
  if (filtered_ || path_ == "-" || !file_.size()) return std::nullopt;
  return bytes_read_ - text_.size();
}

std::size_t InputStream::read_file(std::span<char> room) {
  if (file_ended_) return 0;  // a terminal would wait for more
  const std::size_t count = file_.read(std::as_writable_bytes(room));
  file_ended_ = count < room.size();
  bytes_read_ += count;
  if (reporting_) context_.advance(count);
  return count;
}

void InputStream::refill(std::size_t up_to) {
  context_.check();
  char* const window = memory_.window.data();
  const std::size_t kept = text_.size();
  std::memmove(window, text_.data(), kept);
  text_ = {window, kept};
  try {
    text_ = {window, kept + source_({window + kept, up_to - kept})};
  } catch (const DecodeError& error) {
    throw file_error(name_, error.what());
  }
  ended_ = text_.size() < up_to;
}

std::string InputStream::take_head() {
  filtered_ = true;
  return std::string(std::exchange(text_, text_.substr(0, 0)));
}

void InputStream::refuse_if(const std::optional<std::string>& cause) const {
  if (cause) throw file_error(name_, *cause);
}

}  // namespace graphmill
