#include "formats/bytes/decoders.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <cerrno>
#include <cstdint>
#include <new>

#include "formats/printable.hpp"
#include "formats/text.hpp"
#include "graphmill/error.hpp"

namespace graphmill {
namespace {

DecodeError damaged_stream(std::string_view kind) {
  return DecodeError{fmt::format("its {} data is damaged; download or copy the file again", kind)};
}

DecodeError window_refused(std::string_view kind) {
  return DecodeError{fmt::format("its {} window is larger than this process may allocate", kind)};
}

class GzipDecoder final : public Decoder {
 public:
  std::size_t decode(std::string_view& in, std::span<char> out, bool /*last*/) override {
    if (stage_ == Stage::between && !start_member(in)) return 0;
    state_.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(in.data()));
    state_.avail_in = static_cast<std::uint32_t>(in.size());
    state_.next_out = reinterpret_cast<std::uint8_t*>(out.data());
    state_.avail_out = static_cast<std::uint32_t>(out.size());
    if (stage_ == Stage::header) read_header();
    if (stage_ == Stage::body) inflate();
    in.remove_prefix(in.size() - state_.avail_in);
    return out.size() - state_.avail_out;
  }
  [[nodiscard]] bool is_complete() const override { return stage_ == Stage::between; }

 private:
  enum class Stage { between, header, body };

  bool start_member(std::string_view& in) {
    take_while(in, [](char c) { return c == 0; });  // padding, as tapes and some servers add
    if (in.empty()) return false;
    isal_inflate_init(&state_);
    state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    header_ = {};
    isal_gzip_header_init(&header_);
    stage_ = Stage::header;
    return true;
  }

  // isal_inflate() can do this too, but forgets a header's flags if it spans two calls.
  void read_header() {
    const int result = isal_read_gzip_header(&state_, &header_);
    if (result == ISAL_END_INPUT) return;
    if (result != ISAL_DECOMP_OK) throw damaged_stream("gzip");
    stage_ = Stage::body;
  }

  void inflate() {
    if (isal_inflate(&state_) != ISAL_DECOMP_OK) throw damaged_stream("gzip");
    if (state_.block_state == ISAL_BLOCK_FINISH) stage_ = Stage::between;
  }

  inflate_state state_{};
  isal_gzip_header header_{};
  Stage stage_ = Stage::between;
};

class XzDecoder final : public Decoder {
 public:
  XzDecoder() {
    if (lzma_stream_decoder(&stream_, UINT64_MAX, LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  }
  ~XzDecoder() override { lzma_end(&stream_); }

  std::size_t decode(std::string_view& in, std::span<char> out, bool last) override {
    if (ended_) return 0;
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(in.data());
    stream_.avail_in = in.size();
    stream_.next_out = reinterpret_cast<std::uint8_t*>(out.data());
    stream_.avail_out = out.size();
    const lzma_ret result = lzma_code(&stream_, last ? LZMA_FINISH : LZMA_RUN);
    if (result == LZMA_MEM_ERROR) throw window_refused("xz");
    if (result != LZMA_OK && result != LZMA_STREAM_END && result != LZMA_BUF_ERROR) throw damaged_stream("xz");
    ended_ = result == LZMA_STREAM_END;
    in.remove_prefix(in.size() - stream_.avail_in);
    return out.size() - stream_.avail_out;
  }
  [[nodiscard]] bool is_complete() const override { return ended_; }
  [[nodiscard]] std::size_t window_bytes() const override { return lzma_memusage(&stream_); }

 private:
  lzma_stream stream_{};
  bool ended_ = false;
};

class ZstdDecoder final : public Decoder {
 public:
  ZstdDecoder() {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

  std::size_t decode(std::string_view& in, std::span<char> out, bool /*last*/) override {
    if (in.empty() && ended_) return 0;
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t result = ZSTD_decompressStream(context_.get(), &to, &from);
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) throw window_refused("zstd");
    if (ZSTD_isError(result) != 0) throw damaged_stream("zstd");
    ended_ = result == 0;
    in.remove_prefix(from.pos);
    return to.pos;
  }
  [[nodiscard]] bool is_complete() const override { return ended_; }
  [[nodiscard]] std::size_t window_bytes() const override { return ZSTD_sizeof_DCtx(context_.get()); }

 private:
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  bool ended_ = false;
};

class TextDecoder final : public Decoder {
 public:
  explicit TextDecoder(const std::string& encoding)
      : encoding_(encoding), converter_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      throw UsageError(fmt::format("--encoding {} is unknown; `iconv --list` shows the names", excerpt(encoding)));
    }
  }
  ~TextDecoder() override { iconv_close(converter_); }

  std::size_t decode(std::string_view& in, std::span<char> out, bool last) override {
    // Null input has the converter give up a letter that it holds back in case an accent follows.
    char* from = last && in.empty() ? nullptr : const_cast<char*>(in.data());
    char* to = out.data();
    std::size_t from_left = in.size();
    std::size_t to_left = out.size();
    const bool stopped = iconv(converter_, &from, &from_left, &to, &to_left) == static_cast<std::size_t>(-1);
    offset_ += in.size() - from_left;
    if (stopped && errno == EILSEQ) {
      throw DecodeError(fmt::format("the bytes at offset {} are not {} text; give the right --encoding", offset_,
                                    printable(encoding_)));
    }
    in.remove_prefix(in.size() - from_left);
    return out.size() - to_left;
  }
  [[nodiscard]] bool is_complete() const override { return true; }

 private:
  std::string encoding_;
  iconv_t converter_;
  std::uint64_t offset_ = 0;
};

}  // namespace

std::unique_ptr<Decoder> make_gzip_decoder() { return std::make_unique<GzipDecoder>(); }
std::unique_ptr<Decoder> make_xz_decoder() { return std::make_unique<XzDecoder>(); }
std::unique_ptr<Decoder> make_zstd_decoder() { return std::make_unique<ZstdDecoder>(); }
bool means_utf8(const std::string& encoding) {
  return encoding.empty() || is_one_of(lower_case(encoding), "auto utf-8 utf8 utf-8-sig");
}

std::unique_ptr<Decoder> make_text_decoder(const std::string& encoding) {
  const bool python_spelling = lower_case(encoding) == "latin-1";
  return std::make_unique<TextDecoder>(python_spelling ? "latin1" : encoding);
}

}  // namespace graphmill
