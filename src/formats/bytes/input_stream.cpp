#include "formats/bytes/input_stream.hpp"

#include <cstring>
#include <utility>

#include "formats/bytes/decoders.hpp"
#include "formats/bytes/signatures.hpp"
#include "formats/bytes/sole_member.hpp"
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
      source_([this](std::span<char> buffer) { return read_file(buffer); }),
      text_(memory.window.data(), memory.window.data()) {
  refill(kHeadBytes);
  try {
    decompress();
    refuse_if(foreign_container(text_));
    unpack();
  } catch (const DecodeError& error) {
    throw file_error(name_, error.what());
  }
  if (is_parquet(text_)) memory.decoder.reserve_for_pages();
  if (!compression_of(text_).empty() || !archive_kind_of(text_).empty()) {
    throw file_error(name_, fmt::format("this is packed twice; undo the outer {} first", compression_));
  }
}

void InputStream::decompress() {
  const std::string_view kind = compression_of(text_);
  if (kind.empty()) return;
  compression_ = kind;
  source_ = decompressed(take_head(), std::move(source_), memory_.decoder);
  refill(kHeadBytes);
}

void InputStream::unpack() {
  const std::string_view kind = archive_kind_of(text_);
  if (kind.empty()) return;
  compression_ = filtered_ ? fmt::format("{} and {}", compression_, kind) : kind;
  ArchiveMember member = sole_member(take_head(), std::move(source_));
  source_ = std::move(member.bytes);
  name_ += fmt::format(" ({} member {})", kind, excerpt(member.name));
  path_ = member.name;
  refill(kHeadBytes);
  refuse_if(foreign_container(text_));
}

void InputStream::decode_text(const std::string& encoding) {
  const std::string_view marked = unicode_encoding_of(text_);
  encoding_ = marked.empty() ? encoding : marked;
  if (means_utf8(encoding_)) {
    encoding_ = "UTF-8";
  } else {
    source_ = as_utf8(take_head(), std::move(source_), encoding_);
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
  if (filtered_ || !file_.size()) return std::nullopt;
  return bytes_read_ - text_.size();
}

std::size_t InputStream::read_file(std::span<char> buffer) {
  const std::size_t count = file_.read(std::as_writable_bytes(buffer));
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
