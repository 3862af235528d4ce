#include "formats/parquet/decompressor.hpp"

#include <brotli/decode.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace graphmill::parquet {
namespace {

constexpr std::size_t kDecompressedBytes = 2 * kLongestValue;
// A decoder's tables, and zstd's two blocks.
constexpr std::size_t kDecoderStateBytes = 384 * kKiB;

class BrotliDecoder final : public Decoder {
 public:
  std::size_t decode(std::string_view& in, std::span<char> out, bool /*last*/) override {
    if (is_complete() && in.empty()) return 0;
    if (!state_ || is_complete()) start_stream();
    const auto* from = reinterpret_cast<const std::uint8_t*>(in.data());
    auto* to = reinterpret_cast<std::uint8_t*>(out.data());
    std::size_t from_left = in.size();
    std::size_t to_left = out.size();
    const BrotliDecoderResult result =
        BrotliDecoderDecompressStream(state_.get(), &from_left, &from, &to_left, &to, nullptr);
    if (refused_ != 0) throw OverBudget(refused_);
    if (result == BROTLI_DECODER_RESULT_ERROR) throw damaged("its Brotli data is malformed");
    in.remove_prefix(in.size() - from_left);
    return out.size() - to_left;
  }
  [[nodiscard]] bool is_complete() const override { return !state_ || BrotliDecoderIsFinished(state_.get()) != 0; }

  explicit BrotliDecoder(Budget& budget) : budget_(budget) {}

 private:
  // Brotli fills its whole window before it gives out a byte, so the budget is asked first.
  void start_stream() {
    state_.reset();
    state_.reset(BrotliDecoderCreateInstance(allocate, release, this));
    if (!state_) throw OverBudget(refused_);
  }

  static void* allocate(void* opaque, std::size_t bytes) {
    auto& self = *static_cast<BrotliDecoder*>(opaque);
    if (bytes > self.budget_.available()) {
      self.refused_ = bytes;
      return nullptr;
    }
    void* const block = std::malloc(bytes);
    self.claims_.emplace_back(block, Claim(self.budget_, bytes));
    return block;
  }

  static void release(void* opaque, void* block) {
    std::erase_if(static_cast<BrotliDecoder*>(opaque)->claims_,
                  [block](const auto& claim) { return claim.first == block; });
    std::free(block);
  }

  Budget& budget_;
  std::vector<std::pair<void*, Claim>> claims_;
  std::size_t refused_ = 0;
  std::unique_ptr<BrotliDecoderState, decltype(&BrotliDecoderDestroyInstance)> state_{nullptr,
                                                                                      BrotliDecoderDestroyInstance};
};

// For the codecs whose libraries stream.
class StreamDecompressor final : public Decompressor {
 public:
  StreamDecompressor(Codec codec, FileRange& in, Budget& budget)
      : codec_(codec), in_(in), budget_(budget), buffer_(buffer_within<char>(budget, kDecompressedBytes)) {}

  void start(std::uint64_t size) override {
    // One that was left in the middle of a page cannot go on with another.
    if (!decoder_ || !decoder_->is_complete()) make_decoder();
    size_ = size;
    end_ = 0;
    ahead_ = {buffer_.data(), buffer_.data()};
  }

 private:
  void make_decoder() {
    decoder_.reset();
    if (codec_ == Codec::gzip) decoder_ = make_gzip_decoder();
    if (codec_ == Codec::zstd) decoder_ = make_zstd_decoder();
    if (codec_ == Codec::brotli) decoder_ = std::make_unique<BrotliDecoder>(budget_);
  }

  void refill(std::size_t count) override {
    std::size_t held = ahead_.size();
    std::memmove(buffer_.data(), ahead_.data(), held);
    while (held < count && end_ < size_) {
      const std::size_t added = decode(buffer_.span().subspan(held, std::min(kDecompressedBytes - held, size_ - end_)));
      held += added;
      end_ += added;
    }
    ahead_ = {buffer_.data(), held};
    // The stream's own checksum comes last.
    while (end_ == size_ && (in_.left() > 0 || !decoder_->is_complete())) {
      if (decode(buffer_.span().subspan(held, 1)) > 0) throw damaged("a page is longer than its header says");
    }
  }

  std::size_t decode(std::span<char> into) {
    const std::string_view given = in_.peek(1);
    std::string_view rest = given;
    const std::size_t added = decoder_->decode(rest, into, given.size() == in_.left());
    if (added == 0 && rest.size() == given.size() && (end_ < size_ || !decoder_->is_complete() || !rest.empty())) {
      throw damaged("a page is shorter than its header says");
    }
    in_.drop(given.size() - rest.size());
    claim_window();
    return added;
  }

  // A window is touched only as far as the page goes.
  void claim_window() {
    const std::size_t bytes = std::min(decoder_->window_bytes(), size_ + kDecoderStateBytes) + kDecoderStateBytes / 4;
    if (bytes <= claimed_) return;
    window_ = Claim();
    if (bytes > budget_.available()) throw OverBudget(bytes);
    window_ = Claim(budget_, claimed_ = bytes);
  }

  Codec codec_;
  FileRange& in_;
  Budget& budget_;
  Buffer<char> buffer_;
  std::unique_ptr<Decoder> decoder_;
  Claim window_;
  std::size_t claimed_ = 0;
  std::uint64_t size_ = 0;
};

}  // namespace

std::unique_ptr<Decompressor> make_decompressor(Codec codec, FileRange& in, Budget& budget) {
  if (codec == Codec::snappy || codec == Codec::lz4 || codec == Codec::hadoop_lz4) {
    return make_lz_decompressor(codec, in, budget);
  }
  if (codec == Codec::gzip || codec == Codec::zstd || codec == Codec::brotli) {
    return std::make_unique<StreamDecompressor>(codec, in, budget);
  }
  throw DecodeError(
      fmt::format("it is compressed with {}, which is not read; save it with zstd or snappy",
                  codec == Codec::lzo ? "LZO" : fmt::format("codec {}", static_cast<std::int64_t>(codec))));
}

}  // namespace graphmill::parquet
