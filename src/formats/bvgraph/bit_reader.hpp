// The instantaneous codes of WebGraph, read from a stream whose bytes give their highest bit first.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>

#include "formats/bytes/input_stream.hpp"
#include "formats/faults.hpp"

namespace graphmill {

enum class BitCode { unary, gamma, delta, zeta, nibble, golomb };

// Throws BadLine at the end of the stream, and at a code for a number that no graph needs.
class BitReader {
 public:
  // `k` is the parameter of the zeta and Golomb codes.
  BitReader(InputStream& stream, unsigned k) : stream_(stream), bytes_(stream.peek()), k_(k) {}

  std::uint64_t read(BitCode code) {
    switch (code) {
      case BitCode::unary:
        return unary();
      case BitCode::gamma:
        return gamma();
      case BitCode::delta:
        return with_leading_one(gamma()) - 1;
      case BitCode::zeta:
        return zeta();
      case BitCode::nibble:
        return nibble();
      default:
        return golomb();
    }
  }

  // Whether nothing is left but the zeros that fill up the last word.
  bool only_padding_is_left() {
    for (refill(); held_ > 0 && word_ == 0; refill()) held_ = 0;
    return held_ == 0;
  }

 private:
  // A signed gap between two of 2^32 nodes takes 33 bits, and a zeta code may round that up.
  static constexpr unsigned kWidestNumber = 48;
  static constexpr unsigned kWordBits = 64;

  static BadLine too_wide() { return BadLine{"a number is too large for any graph"}; }

  // Leaves at least 56 bits in the word, unless the stream ends.
  void refill() {
    if (bytes_.size() < sizeof word_) [[unlikely]]
      return refill_by_bytes();
    std::uint64_t next = 0;
    std::memcpy(&next, bytes_.data(), sizeof next);
    const unsigned taken = (kWordBits - 1 - held_) / 8;
    word_ |= __builtin_bswap64(next) >> held_;
    held_ += 8 * taken;
    word_ &= ~(~std::uint64_t{0} >> held_);
    bytes_.remove_prefix(taken);
  }

  void refill_by_bytes() {
    stream_.skip(stream_.peek(0).size() - bytes_.size());
    bytes_ = stream_.peek();
    for (; held_ + 8 < kWordBits && !bytes_.empty(); held_ += 8, bytes_.remove_prefix(1)) {
      word_ |= std::uint64_t{static_cast<unsigned char>(bytes_[0])} << (kWordBits - 8 - held_);
    }
  }

  void require(unsigned count) {
    refill();
    if (held_ < count) throw BadLine("the file ends here; is it cut off?");
  }

  std::uint64_t bits(std::uint64_t wanted) {
    if (wanted > kWidestNumber) throw too_wide();
    const auto count = static_cast<unsigned>(wanted);
    if (held_ < count) require(count);
    const std::uint64_t value = word_ >> 1U >> (kWordBits - 1 - count);
    word_ <<= count;
    held_ -= count;
    return value;
  }

  std::uint64_t unary() {
    std::uint64_t zeros = 0;
    while (word_ == 0) {
      zeros += std::exchange(held_, 0);
      require(1);
    }
    const auto last = static_cast<unsigned>(std::countl_zero(word_));
    word_ <<= last + 1;
    held_ -= last + 1;
    return zeros + last;
  }

  std::uint64_t with_leading_one(std::uint64_t count) {
    const std::uint64_t low = bits(count);
    return std::uint64_t{1} << count | low;
  }

  std::uint64_t gamma() { return with_leading_one(unary()) - 1; }

  std::uint64_t zeta() {
    const std::uint64_t shift = unary() * k_;
    const std::uint64_t start = bits(shift + k_ - 1);
    const std::uint64_t least = std::uint64_t{1} << shift;
    // Without a branch, since either length is as likely.
    const bool is_long = start >= least;
    return (is_long ? start << 1U : start + least) + bits(is_long ? 1 : 0) - 1;
  }

  std::uint64_t nibble() {
    constexpr unsigned kPayload = 3;
    std::uint64_t value = 0;
    for (bool last = false; !last; value = value << kPayload | bits(kPayload)) {
      if (value >> kWidestNumber != 0) throw too_wide();
      last = bits(1) == 1;
    }
    return value;
  }

  std::uint64_t golomb() {
    const std::uint64_t base = unary() * k_;
    const auto width = static_cast<unsigned>(std::bit_width(k_)) - 1;
    const std::uint64_t short_codes = (std::uint64_t{2} << width) - k_;
    const std::uint64_t start = bits(width);
    return base + (start < short_codes ? start : (start << 1U) + bits(1) - short_codes);
  }

  InputStream& stream_;
  std::string_view bytes_;  // the part of the stream's window that is not yet in the word
  std::uint64_t word_ = 0;  // its highest `held_` bits come next, and the others are 0
  unsigned held_ = 0;
  unsigned k_;
};

}  // namespace graphmill
