#include "output/text_output.hpp"

#include <fmt/format.h>
#include <zstd.h>

#include <algorithm>
#include <boost/iostreams/filter/symmetric.hpp>
#include <boost/iostreams/filter/zlib.hpp>
#include <boost/iostreams/filtering_streambuf.hpp>
#include <new>

#include "formats/endings.hpp"
#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "graphmill/error.hpp"
#include "io/publish.hpp"

namespace graphmill {
namespace {

constexpr std::size_t kOutputBufferBytes = 256 * kKiB;
constexpr std::streamsize kCompressedBufferBytes = 64 * kKiB;

// Boost's own zstd filter writes no checksum, and takes more memory than a result may.
class ZstdPacker {
 public:
  using char_type = char;

  ZstdPacker() {
    constexpr int kWindowBits = 17;
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_windowLog, kWindowBits);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  // Returns whether there may be more to write.
  bool filter(const char*& in, const char* in_end, char*& out, const char* out_end, bool last) {
    ZSTD_inBuffer from{in, static_cast<std::size_t>(in_end - in), 0};
    ZSTD_outBuffer to{out, static_cast<std::size_t>(out_end - out), 0};
    const std::size_t left = ZSTD_compressStream2(context_.get(), &to, &from, last ? ZSTD_e_end : ZSTD_e_continue);
    if (ZSTD_isError(left) != 0) throw IoError(fmt::format("cannot compress: {}", ZSTD_getErrorName(left)));
    in += from.pos;
    out += to.pos;
    return !last || left != 0;
  }
  void close() {}

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
};

// zlib rather than ISA-L, whose output depends on the CPU.
boost::iostreams::zlib_compressor gzip_packer() {
  constexpr int kAsGzip = 16;  // added to the window's bits, it has zlib write gzip's header and checksum
  boost::iostreams::zlib_params parameters(boost::iostreams::zlib::best_speed);
  parameters.window_bits += kAsGzip;
  return {parameters, kCompressedBufferBytes};
}

// The end of the filter chain. Once `*file` is null it drops what it gets.
struct OutputDevice {
  using char_type = char;
  using category = boost::iostreams::sink_tag;

  std::streamsize write(const char* bytes, std::streamsize size) const {  // NOLINT(modernize-use-nodiscard)
    if (*file) (*file)->write(std::as_bytes(std::span(bytes, static_cast<std::size_t>(size))));
    return size;
  }

  std::unique_ptr<OutputFile>* file;
};

}  // namespace

class TextOutput::Chain {
 public:
  Chain(const std::filesystem::path& path, const std::atomic<bool>* cancel) {
    namespace io = boost::iostreams;
    const std::string ending = compression_ending(path);
    if (is_one_of(ending, ".bz2 .xz .zip")) {
      throw UsageError(
          fmt::format("{}: cannot write {} files; end the name in .gz or .zst", printable(path.string()), ending));
    }
    file_ = std::make_unique<OutputFile>(path, cancel);
    terminal_ = file_->is_terminal();
    if (ending == ".gz") filters_.push(gzip_packer(), kCompressedBufferBytes);
    if (ending == ".zst")
      filters_.push(io::symmetric_filter<ZstdPacker>(kCompressedBufferBytes), kCompressedBufferBytes);
    filters_.push(OutputDevice{&file_}, kCompressedBufferBytes);
  }
  Chain(const Chain&) = delete;
  Chain& operator=(const Chain&) = delete;
  // The filters end their stream when destroyed, which would make an abandoned result in a pipe look whole.
  ~Chain() { file_.reset(); }

  void write(std::string_view text) {
    if (filters_.size() == 1) {
      file_->write(std::as_bytes(std::span(text)));
    } else {
      filters_.sputn(text.data(), std::ssize(text));
    }
  }

  void commit() {
    filters_.pop();  // closes the filters, and unlike the destructor lets their errors through
    file_->commit();
  }

  [[nodiscard]] bool is_terminal() const { return terminal_; }

 private:
  std::unique_ptr<OutputFile> file_;
  bool terminal_ = false;
  boost::iostreams::filtering_ostreambuf filters_;
};

TextOutput::TextOutput(const std::filesystem::path& path, const std::atomic<bool>* cancel)
    : chain_(std::make_unique<Chain>(path, cancel)), buffer_(kOutputBufferBytes), next_(buffer_.data()) {}

TextOutput::~TextOutput() = default;

void TextOutput::put(std::string_view text) {
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, buffer_.size());
    make_room(piece.size());
    next_ = std::ranges::copy(piece, next_).out;
    text.remove_prefix(piece.size());
  }
}

void TextOutput::put_quoted(std::string_view text) {
  std::string shown;
  if (chain_->is_terminal()) text = shown = printable(text);
  put('"');
  for (const char c : text) {
    if (c == '"') put('"');
    put(c);
  }
  put('"');
}

void TextOutput::flush() {
  const std::string_view text(buffer_.data(), next_);
  next_ = buffer_.data();
  chain_->write(text);
}

void TextOutput::commit() {
  flush();
  chain_->commit();
}

}  // namespace graphmill
