#include "output/parquet/page_encoder.hpp"

#include <fmt/format.h>
#include <isa-l/crc.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <new>
#include <span>

#include "graphmill/error.hpp"
#include "output/parquet/thrift_writer.hpp"

namespace graphmill::parquet {
namespace {

// What Arrow and parquet-java write, and so what every reader has met.
constexpr std::size_t kDeltaMiniblocks = 4;
constexpr std::size_t kMiniblockValues = 32;
constexpr std::size_t kDeltaBlockValues = kDeltaMiniblocks * kMiniblockValues;

// Levels that are all 1 but for `zeros`. After their length: one run, or a bit for each.
void put_levels(std::string& out, std::size_t count, std::span<const std::uint32_t> zeros) {
  std::string levels;
  if (zeros.empty()) {
    put_varint(levels, count * 2);
    levels += '\1';
  } else {
    const std::size_t bytes = (count + 7) / 8;
    put_varint(levels, bytes * 2 + 1);
    levels.append(bytes, '\xff');
    auto* const bits = reinterpret_cast<unsigned char*>(levels.data() + levels.size() - bytes);
    for (const std::uint32_t row : zeros) bits[row / 8] ^= 1U << row % 8;
  }
  put_word32(out, levels.size());
  out += levels;
}

// Returns the width that it chose.
char put_miniblock(std::string& out, std::span<const std::uint64_t, kMiniblockValues> values) {
  std::uint64_t any = 0;
  for (const std::uint64_t value : values) any |= value;
  const auto width = static_cast<unsigned>(std::bit_width(any));
  std::array<std::uint64_t, kMiniblockValues + 1> words;
  std::size_t bit = 0;
  std::uint64_t word = 0;
  for (std::size_t i = 0; i < values.size() && width > 0; ++i, bit += width) {
    words[bit / 64] = word |= values[i] << bit % 64;
    if (bit % 64 + width >= 64) words[bit / 64 + 1] = word = values[i] >> 1U >> (63 - bit % 64);
  }
  out.append(reinterpret_cast<const char*>(words.data()), bit / 8);
  return static_cast<char>(width);
}

// Differences wrap round, as the specification has it.
void put_deltas(std::string& out, std::span<const std::uint64_t> values) {
  put_varint(out, kDeltaBlockValues);
  put_varint(out, kDeltaMiniblocks);
  put_varint(out, values.size());
  put_zigzag(out, static_cast<std::int64_t>(values[0]));
  for (std::size_t first = 1; first < values.size(); first += kDeltaBlockValues) {
    const std::size_t count = std::min(kDeltaBlockValues, values.size() - first);
    std::array<std::uint64_t, kDeltaBlockValues> deltas{};
    std::int64_t least = INT64_MAX;
    for (std::size_t i = 0; i < count; ++i) {
      deltas[i] = values[first + i] - values[first + i - 1];
      least = std::min(least, static_cast<std::int64_t>(deltas[i]));
    }
    for (std::size_t i = 0; i < count; ++i) deltas[i] -= static_cast<std::uint64_t>(least);
    put_zigzag(out, least);
    const std::size_t widths = out.size();
    out.append(kDeltaMiniblocks, '\0');
    for (std::size_t i = 0; i < count; i += kMiniblockValues) {
      const char width = put_miniblock(out, std::span(deltas).subspan(i).first<kMiniblockValues>());
      out[widths + i / kMiniblockValues] = width;
    }
  }
}

Encoding put_values(std::string& out, const CellColumn& cells) {
  if (cells.words.empty()) return Encoding::plain;
  if (cells.type == CellType::whole) {
    put_deltas(out, cells.words);
    return Encoding::delta_binary_packed;
  }
  if (cells.type == CellType::real) {
    out.append(reinterpret_cast<const char*>(cells.words.data()), cells.words.size() * sizeof(double));
    return Encoding::plain;
  }
  for (std::size_t i = 0; i < cells.words.size(); ++i) {
    put_word32(out, cells.text_at(i).size());
    out += cells.text_at(i);
  }
  return Encoding::plain;
}

}  // namespace

PageEncoder::PageEncoder() {
  if (!zstd_) throw std::bad_alloc();
}

void PageEncoder::encode(const CellColumn& cells, EncodedPage& page) {
  body_.clear();
  const bool lists = !cells.list_starts.empty();
  if (lists) put_levels(body_, cells.rows(), cells.list_starts);  // of repetition
  put_levels(body_, cells.rows(), cells.nulls);                   // of definition
  const Encoding encoding = put_values(body_, cells);
  compressed_.resize(std::max(compressed_.size(), ZSTD_compressBound(body_.size())));
  // Below level 1, zstd finds repeats but leaves out the entropy coder, which gains little on numbers.
  const int level = cells.type == CellType::text ? 1 : -1;
  const std::size_t size =
      ZSTD_compressCCtx(zstd_.get(), compressed_.data(), compressed_.size(), body_.data(), body_.size(), level);
  if (ZSTD_isError(size) != 0) throw IoError(fmt::format("cannot compress: {}", ZSTD_getErrorName(size)));

  page.bytes.clear();
  ThriftRecord header(page.bytes);
  header.i32(1, PageType::data).i32(2, body_.size()).i32(3, size);
  header.i32(4, crc32_gzip_refl(0, reinterpret_cast<const unsigned char*>(compressed_.data()), size));
  header.record(5).i32(1, cells.rows()).i32(2, encoding).i32(3, Encoding::rle).i32(4, Encoding::rle).end();
  header.end();
  page.raw_bytes = page.bytes.size() + body_.size();
  page.bytes.append(compressed_, 0, size);
  page.rows = lists ? cells.list_starts.size() : cells.rows();
  page.items = lists ? cells.rows() : 0;
  page.type = cells.type;
  page.needs_unsigned = cells.type == CellType::whole && !cells.is_signed &&
                        std::ranges::any_of(cells.words, [](std::uint64_t word) { return word > INT64_MAX; });
}

}  // namespace graphmill::parquet
