#include "output/compressor.hpp"

#include <fmt/format.h>
#include <zstd.h>

#include <boost/iostreams/filter/symmetric.hpp>
#include <boost/iostreams/filter/zlib.hpp>
#include <boost/iostreams/filtering_streambuf.hpp>
#include <new>

#include "formats/endings.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"
#include "io/memory.hpp"

namespace graphmill {
namespace {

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

// The end of the filter chain. Once `*take` is empty it drops what it gets.
struct TakerDevice {
  using char_type = char;
  using category = boost::iostreams::sink_tag;

  std::streamsize write(const char* bytes, std::streamsize size) const {  // NOLINT(modernize-use-nodiscard)
    if (*take) (*take)({bytes, static_cast<std::size_t>(size)});
    return size;
  }

  const TextTaker* take;
};

}  // namespace

struct Compressor::Chain {
  boost::iostreams::filtering_ostreambuf filters;
};

Compressor::Compressor(const std::filesystem::path& path, TextTaker take) : take_(std::move(take)) {
  const std::string ending = compression_ending(path);
  if (ending.empty()) return;
  chain_ = std::make_unique<Chain>();
  if (ending == ".gz") {
    chain_->filters.push(gzip_packer(), kCompressedBufferBytes);
  } else if (ending == ".zst") {
    chain_->filters.push(boost::iostreams::symmetric_filter<ZstdPacker>(kCompressedBufferBytes),
                         kCompressedBufferBytes);
  } else {
    throw UsageError(
        fmt::format("{}: cannot write {} files; end the name in .gz or .zst", printable(path.string()), ending));
  }
}

// The filters end their stream when destroyed, which would make an abandoned result in a pipe look whole.
Compressor::~Compressor() { take_ = nullptr; }

void Compressor::write(std::string_view text) {
  if (!chain_) return take_(text);
  if (!chain_->filters.is_complete()) chain_->filters.push(TakerDevice{&take_}, kCompressedBufferBytes);
  chain_->filters.sputn(text.data(), std::ssize(text));
}

void Compressor::end_member() {
  // This closes the filters, and unlike the destructor lets their errors through.
  if (chain_ && chain_->filters.is_complete()) chain_->filters.pop();
}

}  // namespace graphmill
