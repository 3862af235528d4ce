#include "output/compressor.hpp"

#include <fmt/format.h>
#include <zstd.h>

#include <boost/iostreams/filter/symmetric.hpp>
#include <boost/iostreams/filter/zlib.hpp>
#include <new>
#include <variant>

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

  explicit ZstdPacker(TextKind kind) {
    constexpr int kWindowBits = 17;
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_windowLog, kWindowBits);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
    if (kind != TextKind::integer_pairs) return;
    // The best match is the line before. A table that forgets the rest is half again as fast, and packs better.
    constexpr int kTableBits = 6;
    constexpr int kShortestMatch = 7;
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_hashLog, kTableBits);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_minMatch, kShortestMatch);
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

struct TakerDevice {
  using char_type = char;
  using category = boost::iostreams::sink_tag;

  std::streamsize write(const char* bytes, std::streamsize size) const {  // NOLINT(modernize-use-nodiscard)
    (*take)({bytes, static_cast<std::size_t>(size)});
    return size;
  }

  const TextTaker* take;
};

}  // namespace

// Not in a filtering stream, which cannot start a second member, and which ends its member when destroyed. That
// would make an abandoned result in a pipe look whole.
struct Compressor::Filter {
  std::variant<boost::iostreams::zlib_compressor, boost::iostreams::symmetric_filter<ZstdPacker>> packer;
};

Compressor::Compressor(const std::filesystem::path& path, TextTaker take, TextKind kind) : take_(std::move(take)) {
  const std::string ending = compression_ending(path);
  if (ending == ".gz") {
    filter_ = std::make_unique<Filter>(Filter{gzip_packer()});
  } else if (ending == ".zst") {
    filter_ =
        std::make_unique<Filter>(Filter{boost::iostreams::symmetric_filter<ZstdPacker>(kCompressedBufferBytes, kind)});
  } else if (!ending.empty()) {
    throw UsageError(
        fmt::format("{}: cannot write {} files; end the name in .gz or .zst", printable(path.string()), ending));
  }
}

Compressor::~Compressor() = default;

void Compressor::write(std::string_view text) {
  if (!filter_) return take_(text);
  TakerDevice device{&take_};
  std::visit([&](auto& packer) { packer.write(device, text.data(), std::ssize(text)); }, filter_->packer);
}

void Compressor::end_member() {
  TakerDevice device{&take_};
  if (filter_) std::visit([&](auto& packer) { packer.close(device, std::ios::out); }, filter_->packer);
}

}  // namespace graphmill
