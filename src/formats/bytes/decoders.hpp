// Decompressors and the converter of encodings, behind one interface. Boost.Iostreams has filters for some of these,
// but they take a cut-off zstd stream for a whole one, cannot say what memory they use, and inflate at zlib's speed.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace graphmill {

// The cause alone; the stream adds the file's name.
class DecodeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Decoder {
 public:
  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  virtual ~Decoder() = default;

  // Takes what it can off the front of `in`, and returns the bytes written to `out`. `last` says that no more input
  // will come. Doing neither means that it needs more.
  virtual std::size_t decode(std::string_view& in, std::span<char> out, bool last) = 0;
  // Whether the input may end here.
  [[nodiscard]] virtual bool is_complete() const = 0;
  // What it has allocated on the input's say-so.
  [[nodiscard]] virtual std::size_t window_bytes() const { return 0; }
};

// Each reads any number of members, streams or frames in a row.
std::unique_ptr<Decoder> make_gzip_decoder();
std::unique_ptr<Decoder> make_xz_decoder();
std::unique_ptr<Decoder> make_zstd_decoder();
// Whether this name of an encoding leaves nothing to decode.
bool means_utf8(const std::string& encoding);
// To UTF-8. Throws UsageError if iconv does not know `encoding`.
std::unique_ptr<Decoder> make_text_decoder(const std::string& encoding);

}  // namespace graphmill
