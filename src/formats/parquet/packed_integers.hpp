// Parquet's two ways to pack integers into bits, from the lowest.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "formats/parquet/byte_reader.hpp"

namespace graphmill::parquet {

// Values are unpacked this many at a time, which is whole bytes at any width.
inline constexpr std::size_t kUnpackedAtOnce = 256;

// Runs of one value and runs of packed ones: levels, booleans and places in a dictionary.
class HybridReader {
 public:
  HybridReader(ByteReader& in, unsigned width);
  void read(std::span<std::uint64_t> values);
  // Moves past the next `count` values if they are all `value`, as far as the current run shows.
  bool skip_run_of(std::uint64_t value, std::uint64_t count);

 private:
  void start_run();
  void unpack_more();

  ByteReader& in_;
  unsigned width_;
  std::uint64_t repeats_ = 0;
  std::uint64_t repeated_ = 0;
  std::uint64_t packed_ = 0;
  std::span<const std::uint64_t> ready_;
  std::array<std::uint64_t, kUnpackedAtOnce> unpacked_;
};

// DELTA_BINARY_PACKED: blocks of differences, each in miniblocks of their own width. Sums wrap round.
class DeltaReader {
 public:
  // The values may number up to `most`.
  DeltaReader(ByteReader& in, std::uint64_t most);
  void read(std::span<std::uint64_t> values);
  std::uint64_t next() {
    if (ready_.empty()) unpack_more();
    const std::uint64_t value = ready_.front();
    ready_ = ready_.subspan(1);
    return value;
  }
  // Leaves the bytes just after the last value.
  void skip_all();

 private:
  static constexpr std::size_t kMostMiniblocks = 1024;

  void unpack_more();

  ByteReader& in_;
  std::uint64_t miniblocks_ = 0;
  std::uint64_t miniblock_values_ = 0;
  std::uint64_t left_ = 0;  // not yet unpacked
  std::uint64_t last_ = 0;
  std::uint64_t least_delta_ = 0;
  std::uint64_t next_miniblock_ = 0;
  std::uint64_t left_in_miniblock_ = 0;
  unsigned width_ = 0;
  std::array<std::uint8_t, kMostMiniblocks> widths_;
  std::span<const std::uint64_t> ready_;
  std::array<std::uint64_t, kUnpackedAtOnce> unpacked_;
};

}  // namespace graphmill::parquet
