#include "formats/parquet/byte_reader.hpp"

#include <algorithm>

namespace graphmill::parquet {
namespace {

constexpr std::size_t kFileRangeBytes = kLongestValue + 4 * kKiB;

}  // namespace

std::uint64_t ByteReader::varint() {
  std::uint64_t value = 0;
  for (unsigned shift = 0; shift < 64; shift += 7) {
    const std::uint64_t part = byte();
    value |= (part & 0x7fU) << shift;
    if (part < 0x80) return value;
  }
  throw damaged("a number is longer than 64 bits");
}

std::int64_t ByteReader::zigzag() {
  const std::uint64_t code = varint();
  return static_cast<std::int64_t>(code >> 1U ^ (0 - (code & 1U)));
}

void ByteReader::copy(char* out, std::uint64_t count) {
  while (count > 0) {
    const std::string_view piece = require(1).substr(0, count);
    if (out != nullptr) out += piece.copy(out, piece.size());
    drop(piece.size());
    count -= piece.size();
  }
}

FileRange::FileRange(const InputFile& file, Budget& budget)
    : file_(file), buffer_(buffer_within<char>(budget, kFileRangeBytes)) {}

void FileRange::select(std::uint64_t first, std::uint64_t limit) {
  limit_ = limit;
  if (first < held_first_ || first > held_end_) held_first_ = held_end_ = first;
  end_ = std::min(held_end_, limit);
  ahead_ = {buffer_.data() + (first - held_first_), end_ - first};
}

// It reads past the limit, since the next range is likely to start there.
void FileRange::refill(std::size_t /*count*/) {
  if (end_ == limit_) return;
  held_first_ = position();
  held_end_ = held_first_ + file_.read_at(held_first_, std::as_writable_bytes(buffer_.span().first(kFileRangeBytes)));
  select(held_first_, limit_);
}

}  // namespace graphmill::parquet
