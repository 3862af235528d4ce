// Snappy and LZ4, through a sliding window. Their libraries take only whole blocks, and a block is a page, which may
// be larger than the cap. Both are runs of literal bytes and copies of earlier output.
#include <algorithm>
#include <array>

#include "formats/parquet/decompressor.hpp"

namespace graphmill::parquet {
namespace {

// LZ4 cannot copy from further back, and Snappy's own compressor never does.
constexpr std::size_t kLzReach = 64 * kKiB;
constexpr std::size_t kLzWindowBytes = 5 * kLzReach;
// Short runs are moved as this many bytes at once.
constexpr std::size_t kLzMove = 16;

// What a Snappy tag byte says. A copy's offset is `offset` plus the bytes that follow, under `mask`.
struct SnappyTag {
  std::uint8_t length;
  std::uint16_t offset;
  std::uint32_t mask;
};

constexpr auto kSnappyTags = [] {
  std::array<SnappyTag, 256> tags{};
  for (unsigned tag = 0; tag < tags.size(); ++tag) {
    const auto length = static_cast<std::uint8_t>(tag / 4 + 1);
    if (tag % 4 == 0) tags[tag] = {length, 0, 0};
    if (tag % 4 == 1)
      tags[tag] = {static_cast<std::uint8_t>(tag / 4 % 8 + 4), static_cast<std::uint16_t>(tag / 32 * 256), 0xff};
    if (tag % 4 == 2) tags[tag] = {length, 0, 0xffff};
    if (tag % 4 == 3) tags[tag] = {length, 0, 0xffffffff};
  }
  return tags;
}();

void move_short_run(char* to, const char* from) {
  const auto bytes = load<std::array<char, kLzMove>>(from);
  std::memcpy(to, bytes.data(), kLzMove);
}

class LzDecompressor final : public Decompressor {
 public:
  LzDecompressor(Codec codec, FileRange& in, Budget& budget)
      : codec_(codec), in_(in), budget_(budget), window_(buffer_within<char>(budget, kLzWindowBytes)) {}

  void start(std::uint64_t size) override {
    size_ = size;
    in_first_ = in_.position();
    in_limit_ = block_end_ = in_first_ + in_.left();
    restart();
  }

 private:
  static DecodeError malformed() { return damaged("its compressed data is malformed"); }
  std::uint64_t big_endian_word() { return __builtin_bswap32(in_.word32()); }

  void restart() {
    in_.select(in_first_, in_limit_);
    out_ = window_.data();
    ahead_ = {out_, out_};
    end_ = literal_ = copy_ = frame_end_ = 0;
    lz4_copy_follows_ = false;
    if (codec_ == Codec::snappy && in_.varint() != size_) throw malformed();
    // Some writers gave bare LZ4 the number of Hadoop's. It starts with a literal, which reads as a size of 256 MiB.
    if (codec_ == Codec::hadoop_lz4 && in_.left() >= 8 &&
        __builtin_bswap32(load<std::uint32_t>(in_.peek(8).data())) <= size_) {
      block_end_ = in_first_;
    }
  }

  void refill(std::size_t count) override {
    const std::size_t capacity = window_.size() - kOverrun;
    if (size_ > capacity && out_ + count > window_.data() + capacity) {
      const std::size_t kept = std::max(kLzReach, ahead_.size());
      std::memmove(window_.data(), out_ - kept, kept);
      out_ = window_.data() + kept;
    }
    const std::uint64_t first = position();
    const auto free_bytes = static_cast<std::size_t>(window_.data() + capacity - out_);
    if (!produce(std::min({free_bytes, size_ - end_, std::max(count, kLzReach)}))) {
      // Other compressors of Snappy reach anywhere in the page.
      const std::uint64_t wanted = std::min(size_, first + count);
      window_ = {};
      window_ = buffer_within<char>(budget_, size_);
      restart();
      produce(wanted);
    }
    ahead_ = {out_ - (end_ - first), end_ - first};
    if (end_ == size_ && (literal_ > 0 || copy_ > 0)) throw malformed();
  }

  // False if a copy starts before the window.
  bool produce(std::size_t count) {
    char* const limit = out_ + count;
    while (out_ < limit) {
      char* const before = out_;
      if (literal_ > 0) {
        const std::size_t length = std::min(literal_, static_cast<std::size_t>(limit - out_));
        in_.copy(out_, length);
        out_ += length;
        literal_ -= length;
      } else if (copy_ > 0) {
        if (offset_ == 0 || offset_ > end_) throw malformed();
        if (offset_ > static_cast<std::size_t>(out_ - window_.data())) return false;
        repeat(std::min(copy_, static_cast<std::size_t>(limit - out_)));
      } else if (codec_ == Codec::snappy) {
        run_short_snappy(limit);
        if (out_ < limit) read_snappy_tag();
      } else if (lz4_copy_follows_) {
        read_lz4_copy();
      } else {
        run_short_lz4(limit);
        if (out_ < limit) read_lz4_token(end_ + static_cast<std::size_t>(out_ - before));
      }
      end_ += static_cast<std::size_t>(out_ - before);
    }
    return true;
  }

  // A copy may overlap its own output, and then repeats a pattern, which doubles at each step.
  void repeat(std::size_t length) {
    const char* const from = out_ - offset_;
    for (copy_ -= length; length > 0;) {
      const std::size_t step = std::min(length, static_cast<std::size_t>(out_ - from));
      std::memcpy(out_, from, step);
      out_ += step;
      length -= step;
    }
  }

  // Columns of numbers compress to a literal of a few bytes and a copy, by turns. One load holds both, so finding the
  // next pair waits for only that.
  void run_short_snappy(const char* limit) {
    constexpr std::uint64_t kClearInTinyLiteral = 0xf3;  // its tag has only a length of 1 to 4
    const std::string_view bytes = in_.peek(2 * kLzMove);
    if (bytes.size() < 2 * kLzMove || limit - out_ < std::ptrdiff_t{2 * kLzMove}) return;
    const char* const window = window_.data();
    const char* in = bytes.data();
    const char* const in_stop = in + bytes.size() - 2 * kLzMove;
    const char* const out_stop = limit - 2 * kLzMove;
    char* out = out_;
    const auto move_literal = [&](std::size_t length) {
      move_short_run(out, in + 1);
      out += length;
      in += 1 + length;
    };
    while (in < in_stop && out < out_stop) {
      auto word = load<std::uint64_t>(in);
      if ((word & kClearInTinyLiteral) == 0) {
        const std::size_t length = word % 16 / 4 + 1;
        move_literal(length);
        word >>= 8 * (1 + length);
      }
      const SnappyTag tag = kSnappyTags[word % 256];
      const std::size_t kind = word % 4;
      if (kind == 0) {
        if (tag.length > kLzMove) break;
        move_literal(tag.length);
        continue;
      }
      const std::size_t offset = tag.offset + (word >> 8U & tag.mask);
      if (kind == 3 || tag.length > std::min(offset, kLzMove) || offset > static_cast<std::size_t>(out - window)) break;
      move_short_run(out, out - offset);
      out += tag.length;
      in += 1 + kind;
    }
    in_.drop(static_cast<std::size_t>(in - bytes.data()));
    out_ = out;
  }

  std::size_t little_endian(std::size_t bytes) {
    std::size_t value = 0;
    std::memcpy(&value, in_.take(bytes).data(), bytes);
    return value;
  }

  void read_snappy_tag() {
    constexpr std::size_t kLongestShortLiteral = 60;
    const std::size_t code = in_.byte();
    const SnappyTag tag = kSnappyTags[code];
    if (code % 4 == 0) {
      literal_ = tag.length <= kLongestShortLiteral ? tag.length : little_endian(tag.length - kLongestShortLiteral) + 1;
    } else {
      copy_ = tag.length;
      offset_ = tag.offset + little_endian(code % 4 == 3 ? 4 : code % 4);
    }
  }

  // An LZ4 token has the length of a literal and that of the copy after it, in four bits each.
  static constexpr std::size_t kLz4Longer = 15;
  static constexpr std::size_t kLz4ShortestCopy = 4;

  void run_short_lz4(const char* limit) {
    const std::string_view bytes = in_.peek(2 * kLzMove).substr(0, block_end_ - in_.position());
    const char* in = bytes.data();
    char* out = out_;
    while (bytes.data() + bytes.size() - in > std::ptrdiff_t{2 * kLzMove} &&
           limit - out > std::ptrdiff_t{2 * kLzMove}) {
      const std::size_t literal = static_cast<std::uint8_t>(*in) / 16U;
      const std::size_t copy = static_cast<std::uint8_t>(*in) % 16U + kLz4ShortestCopy;
      const std::size_t offset = load<std::uint16_t>(in + 1 + literal);
      const bool is_short = literal < kLz4Longer && copy <= std::min(offset, kLzMove);
      if (!is_short || offset > static_cast<std::size_t>(out - window_.data())) break;
      move_short_run(out, in + 1);
      move_short_run(out + literal, out + literal - offset);
      out += literal + copy;
      in += 3 + literal;
    }
    in_.drop(static_cast<std::size_t>(in - bytes.data()));
    out_ = out;
  }

  std::size_t lz4_length(std::size_t length) {
    for (std::size_t more = length == kLz4Longer ? 255 : 0; more == 255; length += more) more = in_.byte();
    return length;
  }

  // Hadoop's frames give their size decompressed, and then that of each of their blocks compressed.
  void read_lz4_token(std::uint64_t produced) {
    if (in_.position() == block_end_) {
      if (produced >= frame_end_) frame_end_ = produced + big_endian_word();
      block_end_ = big_endian_word();
      block_end_ += in_.position();
    }
    lz4_token_ = in_.byte();
    literal_ = lz4_length(lz4_token_ / 16);
    if (in_.position() + literal_ > block_end_) throw malformed();
    lz4_copy_follows_ = in_.position() + literal_ < block_end_;
  }

  void read_lz4_copy() {
    lz4_copy_follows_ = false;
    offset_ = little_endian(2);
    copy_ = lz4_length(lz4_token_ % 16) + kLz4ShortestCopy;
    if (in_.position() >= block_end_) throw malformed();
  }

  Codec codec_;
  FileRange& in_;
  Budget& budget_;
  Buffer<char> window_;
  char* out_ = nullptr;
  std::uint64_t size_ = 0;
  std::uint64_t in_first_ = 0;
  std::uint64_t in_limit_ = 0;

  // What is left of the current run.
  std::size_t literal_ = 0;
  std::size_t copy_ = 0;
  std::size_t offset_ = 0;

  std::size_t lz4_token_ = 0;
  bool lz4_copy_follows_ = false;
  std::uint64_t block_end_ = 0;  // in the file
  std::uint64_t frame_end_ = 0;  // in the page
};

}  // namespace

std::unique_ptr<Decompressor> make_lz_decompressor(Codec codec, FileRange& in, Budget& budget) {
  return std::make_unique<LzDecompressor>(codec, in, budget);
}

}  // namespace graphmill::parquet
