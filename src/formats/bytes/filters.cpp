#include "formats/bytes/filters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filtering_streambuf.hpp>
#include <cstring>
#include <memory>
#include <utility>
#include <vector>

#include "formats/bytes/decoders.hpp"
#include "formats/text.hpp"

namespace graphmill {
namespace {

constexpr std::streamsize kLinkBytes = 64 * kKiB;
// ISA-L copies its history at each call, so a decoder is given large pieces. Its window is checked between them.
constexpr std::size_t kPieceBytes = 256 * kKiB;
// Four bytes for each of the 900,000 in bzip2's largest block, and its tables.
constexpr std::size_t kBzip2Bytes = 3700 * kKiB;

DecodeError cut_off(std::string_view kind) {
  return DecodeError{fmt::format("its {} data is cut off; download or copy the file again", kind)};
}

// The start of a chain.
class ReplayDevice {
 public:
  using char_type = char;
  using category = boost::iostreams::source_tag;

  ReplayDevice(std::string head, ByteSource rest) : head_(std::move(head)), rest_(std::move(rest)) {}

  std::streamsize read(char* out, std::streamsize size) {
    const std::span<char> buffer(out, static_cast<std::size_t>(size));
    const std::size_t replayed = head_.copy(out, buffer.size());
    head_.erase(0, replayed);
    const std::size_t total = replayed + rest_(buffer.subspan(replayed));
    return total == 0 ? -1 : static_cast<std::streamsize>(total);
  }

 private:
  std::string head_;
  ByteSource rest_;
};

// Runs a Decoder as a link of a chain, and insists that its input ends where it may.
class DecodingFilter {
 public:
  using char_type = char;
  using category = boost::iostreams::multichar_input_filter_tag;

  DecodingFilter(std::string_view kind, std::shared_ptr<Decoder> decoder, DecoderMemory* memory)
      : kind_(kind), decoder_(std::move(decoder)), memory_(memory) {}

  template <class Source>
  std::streamsize read(Source& source, char* out, std::streamsize size) {
    input_.resize(kPieceBytes / 2);  // only now, since Boost copies filters about
    for (;;) {
      std::string_view in(input_.data() + begin_, end_ - begin_);
      const std::size_t written = decoder_->decode(in, {out, static_cast<std::size_t>(size)}, last_);
      const std::size_t taken = end_ - begin_ - in.size();
      begin_ += taken;
      produced_ += written;
      if (memory_ != nullptr) memory_->use(decoder_->window_bytes(), produced_);
      if (written > 0) return static_cast<std::streamsize>(written);
      if (taken > 0) continue;
      if (last_) break;
      refill(source);
    }
    if (begin_ < end_ || !decoder_->is_complete()) throw cut_off(kind_);
    return -1;
  }

 private:
  template <class Source>
  void refill(Source& source) {
    std::memmove(input_.data(), input_.data() + begin_, end_ - begin_);
    end_ -= std::exchange(begin_, 0);
    const std::streamsize count =
        boost::iostreams::read(source, input_.data() + end_, static_cast<std::streamsize>(input_.size() - end_));
    last_ = count <= 0;
    if (!last_) end_ += static_cast<std::size_t>(count);
  }

  std::string_view kind_;
  std::shared_ptr<Decoder> decoder_;
  DecoderMemory* memory_;
  std::vector<char> input_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t produced_ = 0;
  bool last_ = false;
};

// Reads the stream buffer itself, since a std::istream would turn a filter's exception into a quiet end of file.
template <class Filter>
ByteSource chain_of(const Filter& filter, const ReplayDevice& device) {
  auto chain = std::make_shared<boost::iostreams::filtering_istreambuf>();
  chain->push(filter, kLinkBytes);
  chain->push(device, kLinkBytes);
  return [chain](std::span<char> buffer) {
    try {
      return static_cast<std::size_t>(chain->sgetn(buffer.data(), std::ssize(buffer)));
    } catch (const boost::iostreams::bzip2_error& error) {
      if (error.error() == boost::iostreams::bzip2::unexpected_eof) throw cut_off("bzip2");
      throw DecodeError("its bzip2 data is damaged; download or copy the file again");
    }
  };
}

// Without a chain's buffers and their copying, for a decoder that can stop at any byte.
ByteSource directly(const DecodingFilter& filter, const ReplayDevice& device) {
  return [link = std::make_shared<std::pair<DecodingFilter, ReplayDevice>>(filter, device)](std::span<char> buffer) {
    std::size_t size = 0;
    while (size < buffer.size()) {
      const auto piece = static_cast<std::streamsize>(std::min(buffer.size() - size, kPieceBytes));
      const std::streamsize count = link->first.read(link->second, &buffer[size], piece);
      if (count < 0) break;
      size += static_cast<std::size_t>(count);
    }
    return size;
  };
}

}  // namespace

std::string_view compression_of(std::string_view head) {
  using std::string_view_literals::operator""sv;
  if (head.starts_with("\x1f\x8b\x08")) return "gzip";
  if (head.starts_with("\xfd\x37zXZ\0"sv)) return "xz";
  if (head.size() < 4) return {};
  const bool skippable_frame = (head[0] & 0xf0) == 0x50 && head.substr(1, 3) == "\x2a\x4d\x18";  // as pzstd starts
  if (head.starts_with("\x28\xb5\x2f\xfd") || skippable_frame) return "zstd";
  const bool block_or_end = head.substr(4).starts_with("1AY&SY") || head.substr(4).starts_with("\x17rE8P");
  return head.starts_with("BZh") && is_digit(head[3]) && block_or_end ? "bzip2" : "";
}

ByteSource decompressed(std::string head, ByteSource rest, DecoderMemory& memory) {
  const std::string_view kind = compression_of(head);
  const ReplayDevice device(std::move(head), std::move(rest));
  if (kind == "gzip") return directly(DecodingFilter(kind, make_gzip_decoder(), &memory), device);
  if (kind == "xz") return directly(DecodingFilter(kind, make_xz_decoder(), &memory), device);
  if (kind == "zstd") return directly(DecodingFilter(kind, make_zstd_decoder(), &memory), device);
  memory.use(kBzip2Bytes, kBzip2Bytes);
  return chain_of(boost::iostreams::bzip2_decompressor(false, kLinkBytes), device);
}

ByteSource as_utf8(std::string head, ByteSource rest, const std::string& encoding) {
  return chain_of(DecodingFilter("text", make_text_decoder(encoding), nullptr),
                  ReplayDevice(std::move(head), std::move(rest)));
}

}  // namespace graphmill
