#include "formats/parquet/packed_integers.hpp"

#include <algorithm>

namespace graphmill::parquet {
namespace {

constexpr std::uint64_t kLongestRun = std::uint64_t{1} << 32U;

// Reads up to 9 bytes past the last value.
void unpack_bits(const char* bytes, unsigned width, std::span<std::uint64_t> values) {
  constexpr unsigned kWidestInOneLoad = 57;
  const std::uint64_t mask = width == 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << width) - 1;
  std::size_t bit = 0;
  for (std::uint64_t& value : values) {
    std::uint64_t word = load<std::uint64_t>(bytes + bit / 8) >> bit % 8;
    if (width > kWidestInOneLoad)
      word |= std::uint64_t{load<std::uint8_t>(bytes + bit / 8 + 8)} << 1U << (63 - bit % 8);
    value = word & mask;
    bit += width;
  }
}

// Returns the rest of `values`.
std::span<std::uint64_t> hand_over(std::span<const std::uint64_t>& ready, std::span<std::uint64_t> values) {
  const std::size_t count = std::min(ready.size(), values.size());
  std::copy_n(ready.begin(), count, values.begin());
  ready = ready.subspan(count);
  return values.subspan(count);
}

}  // namespace

HybridReader::HybridReader(ByteReader& in, unsigned width) : in_(in), width_(width) {
  if (width > 32) throw damaged("its values are declared wider than 32 bits");
}

void HybridReader::read(std::span<std::uint64_t> values) {
  for (values = hand_over(ready_, values); !values.empty(); values = hand_over(ready_, values)) {
    if (packed_ == 0 && repeats_ == 0) start_run();
    if (packed_ > 0) unpack_more();
    const std::size_t count = std::min(repeats_, values.size());
    std::fill_n(values.begin(), count, repeated_);
    values = values.subspan(count);
    repeats_ -= count;
  }
}

bool HybridReader::skip_run_of(std::uint64_t value, std::uint64_t count) {
  if (packed_ == 0 && repeats_ == 0 && ready_.empty()) start_run();
  if (repeats_ < count || repeated_ != value) return false;
  repeats_ -= count;
  return true;
}

void HybridReader::start_run() {
  const std::uint64_t head = in_.varint();
  if (head / 2 > kLongestRun) throw damaged("a run of values is too long");
  if (head % 2 == 1) {
    packed_ = head / 2 * 8;
    return;
  }
  repeats_ = head / 2;
  repeated_ = 0;
  in_.copy(reinterpret_cast<char*>(&repeated_), (width_ + 7) / 8);
}

// Some writers leave out the padding of the last run.
void HybridReader::unpack_more() {
  const std::size_t wanted = std::min(packed_, kUnpackedAtOnce);
  const std::string_view bytes = in_.peek(wanted / 8 * width_).substr(0, wanted / 8 * width_);
  const std::span values(unpacked_.data(), width_ == 0 ? wanted : bytes.size() * 8 / width_);
  if (values.empty()) throw damaged("the data ends too soon");
  unpack_bits(bytes.data(), width_, values);
  in_.drop(bytes.size());
  packed_ -= wanted;
  ready_ = values;
}

DeltaReader::DeltaReader(ByteReader& in, std::uint64_t most) : in_(in) {
  const std::uint64_t block_values = in.varint();
  next_miniblock_ = miniblocks_ = in.varint();
  left_ = in.varint();
  unpacked_[0] = last_ = static_cast<std::uint64_t>(in.zigzag());
  if (miniblocks_ == 0 || miniblocks_ > kMostMiniblocks || block_values == 0 || block_values > kLongestRun ||
      block_values % (8 * miniblocks_) != 0 || left_ > most) {
    throw damaged("the header of its differences is malformed");
  }
  miniblock_values_ = block_values / miniblocks_;
  ready_ = {unpacked_.data(), std::min<std::size_t>(left_, 1)};
  left_ -= ready_.size();
}

void DeltaReader::read(std::span<std::uint64_t> values) {
  for (values = hand_over(ready_, values); !values.empty(); values = hand_over(ready_, values)) unpack_more();
}

void DeltaReader::skip_all() {
  while (left_ > 0) unpack_more();
  in_.skip(left_in_miniblock_ / 8 * width_);
}

void DeltaReader::unpack_more() {
  if (left_ == 0) throw damaged("a page has too few values");
  if (left_in_miniblock_ == 0) {
    if (next_miniblock_ == miniblocks_) {
      least_delta_ = static_cast<std::uint64_t>(in_.zigzag());
      in_.copy(reinterpret_cast<char*>(widths_.data()), miniblocks_);
      next_miniblock_ = 0;
    }
    width_ = widths_[next_miniblock_++];
    if (width_ > 64) throw damaged("its differences are declared wider than 64 bits");
    left_in_miniblock_ = miniblock_values_;
  }
  const std::size_t stored = std::min(left_in_miniblock_, kUnpackedAtOnce);
  const std::span values(unpacked_.data(), std::min(stored, left_));
  unpack_bits(in_.take(stored / 8 * width_).data(), width_, values);
  std::uint64_t sum = last_;
  const std::uint64_t least = least_delta_;
  for (std::uint64_t& value : values) value = sum += value + least;
  last_ = sum;
  left_in_miniblock_ -= stored;
  left_ -= values.size();
  ready_ = values;
}

}  // namespace graphmill::parquet
