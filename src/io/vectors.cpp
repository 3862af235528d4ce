#include "io/vectors.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "io/vectors.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace graphmill::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

static_assert(std::endian::native == std::endian::little, "the stored format is little-endian, as is the code");

// Words that lie apart are gathered in tiles of this many, which stay in the first-level cache.
constexpr std::size_t kTileWords = 512;

std::int64_t target() { return HWY_TARGET; }

std::uint32_t split_packed(const std::byte* words, std::size_t count, std::uint32_t first,
                           const std::array<std::uint8_t*, 4>& planes, std::size_t at) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(words);
  const hn::ScalableTag<std::uint8_t> d;
  const auto [p0, p1, p2, p3] = planes;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    hn::Vec<decltype(d)> b0, b1, b2, b3;  // NOLINT(readability-isolate-declaration)
    hn::LoadInterleaved4(d, bytes + 4 * i, b0, b1, b2, b3);
    hn::StoreU(b0, d, p0 + at + i);
    hn::StoreU(b1, d, p1 + at + i);
    hn::StoreU(b2, d, p2 + at + i);
    hn::StoreU(b3, d, p3 + at + i);
  }
  for (; i < count; ++i) {
    for (std::size_t byte = 0; byte < 4; ++byte) planes[byte][at + i] = bytes[4 * i + byte];
  }
  std::uint32_t differing = 0;
  for (i = 0; i < count; ++i) {
    std::uint32_t word = 0;
    std::memcpy(&word, bytes + 4 * i, 4);
    differing |= word ^ first;
  }
  return differing;
}

std::uint32_t split(const std::byte* words, std::size_t stride, std::size_t count,
                    const std::array<std::uint8_t*, 4>& planes) {
  std::uint32_t first = 0;
  if (count > 0) std::memcpy(&first, words, 4);
  if (stride == 4) return split_packed(words, count, first, planes, 0);
  std::uint32_t differing = 0;
  std::array<std::byte, 4 * kTileWords> tile;
  for (std::size_t at = 0; at < count; at += kTileWords) {
    const std::size_t size = std::min(kTileWords, count - at);
    if (stride == 8) {  // a constant stride lets the compiler use shuffles
      for (std::size_t i = 0; i < size; ++i) std::memcpy(&tile[4 * i], words + (at + i) * 8, 4);
    } else {
      for (std::size_t i = 0; i < size; ++i) std::memcpy(&tile[4 * i], words + (at + i) * stride, 4);
    }
    differing |= split_packed(tile.data(), size, first, planes, at);
  }
  return differing;
}

void join_packed(const std::array<const std::uint8_t*, 4>& planes, std::size_t at, std::size_t count,
                 std::byte* words) {
  auto* bytes = reinterpret_cast<std::uint8_t*>(words);
  const hn::ScalableTag<std::uint8_t> d;
  const auto [p0, p1, p2, p3] = planes;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) {
    hn::StoreInterleaved4(hn::LoadU(d, p0 + at + i), hn::LoadU(d, p1 + at + i), hn::LoadU(d, p2 + at + i),
                          hn::LoadU(d, p3 + at + i), d, bytes + 4 * i);
  }
  for (; i < count; ++i) {
    for (std::size_t byte = 0; byte < 4; ++byte) bytes[4 * i + byte] = planes[byte][at + i];
  }
}

void join(const std::array<const std::uint8_t*, 4>& planes, std::size_t count, std::byte* words, std::size_t stride) {
  if (stride == 4) return join_packed(planes, 0, count, words);
  std::array<std::byte, 4 * kTileWords> tile;
  for (std::size_t at = 0; at < count; at += kTileWords) {
    const std::size_t size = std::min(kTileWords, count - at);
    join_packed(planes, at, size, tile.data());
    // Writing each word together with the bytes up to the next lets the compiler use vectors. The last has none.
    const std::size_t paired = stride != 8 ? 0 : std::min(size, count - at - 1);
    for (std::size_t i = 0; i < paired; ++i) {
      std::uint64_t pair = 0;
      std::uint32_t word = 0;
      std::memcpy(&pair, words + (at + i) * 8, 8);
      std::memcpy(&word, &tile[4 * i], 4);
      pair = (pair >> 32 << 32) | word;
      std::memcpy(words + (at + i) * 8, &pair, 8);
    }
#pragma GCC unroll 8
    for (std::size_t i = paired; i < size; ++i) std::memcpy(words + (at + i) * stride, &tile[4 * i], 4);
  }
}

bool narrow(const std::byte* HWY_RESTRICT words, std::size_t count, std::uint8_t* HWY_RESTRICT bytes) {
  std::uint32_t bits = 0;
  for (std::size_t i = 0; i < count; ++i) {
    std::uint32_t word = 0;
    std::memcpy(&word, words + 4 * i, 4);
    bits |= ++word;
    bytes[i] = static_cast<std::uint8_t>(word);
  }
  return bits <= 0xff;
}

void widen(const std::uint8_t* HWY_RESTRICT bytes, std::size_t count, std::byte* HWY_RESTRICT words) {
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t word = bytes[i] - 1U;
    std::memcpy(words + 4 * i, &word, 4);
  }
}

std::uint32_t sums(std::uint32_t* values, std::size_t count, std::uint32_t mask) {
  std::size_t i = 0;
  std::uint32_t total = 0;
  std::uint32_t greatest = 0;
#if HWY_TARGET != HWY_SCALAR && !HWY_HAVE_SCALABLE
  const hn::ScalableTag<std::uint32_t> d;
  const hn::RebindToSigned<decltype(d)> signed_d;
  const auto lanes = static_cast<std::int32_t>(hn::Lanes(d));
  const auto lane = hn::Iota(signed_d, 0);
  const auto last = hn::IndicesFromVec(d, hn::Set(signed_d, lanes - 1));
  auto carry = hn::Zero(d);
  auto greatest_by_lane = hn::Zero(d);
  for (; i + lanes <= count; i += lanes) {
    auto v = hn::LoadU(d, values + i);
#pragma GCC unroll 4
    for (std::int32_t shift = 1; shift < lanes; shift *= 2) {
      const auto from = hn::IndicesFromVec(d, hn::Max(hn::Sub(lane, hn::Set(signed_d, shift)), hn::Zero(signed_d)));
      v = hn::Add(v, hn::IfThenZeroElse(hn::FirstN(d, shift), hn::TableLookupLanes(v, from)));
    }
    const auto result = hn::And(hn::Add(v, carry), hn::Set(d, mask));
    carry = hn::Add(carry, hn::TableLookupLanes(v, last));
    greatest_by_lane = hn::Max(greatest_by_lane, result);
    hn::StoreU(result, d, values + i);
  }
  total = hn::GetLane(carry);
  greatest = hn::GetLane(hn::MaxOfLanes(d, greatest_by_lane));
#endif
  for (; i < count; ++i) {
    total += values[i];
    values[i] = total & mask;
    greatest = std::max(greatest, values[i]);
  }
  return greatest;
}

}  // namespace graphmill::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graphmill {

HWY_EXPORT(target);
HWY_EXPORT(split);
HWY_EXPORT(join);
HWY_EXPORT(narrow);
HWY_EXPORT(widen);
HWY_EXPORT(sums);

std::string_view vector_instructions() { return hwy::TargetName(HWY_DYNAMIC_DISPATCH(target)()); }

std::uint32_t split_planes(const std::byte* words, std::size_t stride, std::size_t count,
                           const std::array<std::uint8_t*, 4>& planes) {
  return HWY_DYNAMIC_DISPATCH(split)(words, stride, count, planes);
}

void join_planes(const std::array<const std::uint8_t*, 4>& planes, std::size_t count, std::byte* words,
                 std::size_t stride) {
  HWY_DYNAMIC_DISPATCH(join)(planes, count, words, stride);
}

bool narrow_words(const std::byte* words, std::size_t count, std::uint8_t* bytes) {
  return HWY_DYNAMIC_DISPATCH(narrow)(words, count, bytes);
}

void widen_bytes(const std::uint8_t* bytes, std::size_t count, std::byte* words) {
  HWY_DYNAMIC_DISPATCH(widen)(bytes, count, words);
}

std::uint32_t prefix_sums(std::uint32_t* values, std::size_t count, std::uint32_t mask) {
  return HWY_DYNAMIC_DISPATCH(sums)(values, count, mask);
}

}  // namespace graphmill
#endif
