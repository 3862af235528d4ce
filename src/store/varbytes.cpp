// An array is its kind, a byte of lengths for each four gaps, lowest bits first, and then the bytes of each gap less 1.
#include "store/varbytes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "store/varbytes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef GRAPHMILL_VARBYTE_TABLES
#define GRAPHMILL_VARBYTE_TABLES
namespace graphmill {
namespace {

using VarbyteLengths = std::array<std::uint8_t, 4>;
constexpr std::array<VarbyteLengths, 3> kVarbyteLengths{{{0, 1, 2, 3}, {0, 1, 2, 4}, {1, 2, 3, 4}}};

// For each byte of lengths: the shuffle that spreads its four gaps over four words, and how many bytes they have.
struct VarbyteTable {
  alignas(16) std::array<std::array<std::uint8_t, 16>, 256> shuffles{};
  std::array<std::uint8_t, 256> bytes{};
};

constexpr VarbyteTable varbyte_table(const VarbyteLengths& lengths) {
  constexpr std::uint8_t kZeroByte = 0x80;
  VarbyteTable table;
  for (unsigned codes = 0; codes < 256; ++codes) {
    for (unsigned at = 0; at < 16; ++at) {
      table.shuffles[codes][at] = at % 4 < lengths[(codes >> (at / 4 * 2)) & 3] ? table.bytes[codes]++ : kZeroByte;
    }
  }
  return table;
}

constexpr std::array kVarbyteTables{varbyte_table(kVarbyteLengths[0]), varbyte_table(kVarbyteLengths[1]),
                                    varbyte_table(kVarbyteLengths[2])};

}  // namespace
}  // namespace graphmill
#endif

HWY_BEFORE_NAMESPACE();
namespace graphmill::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// How many of the gaps need more than 0, 1, 2 and 3 bytes.
std::array<std::uint32_t, 4> count_longer(std::span<const std::uint32_t> gaps, std::uint32_t mask) {
  std::array<std::uint32_t, 4> longer{};
  const hn::ScalableTag<std::uint32_t> words;
  for (; gaps.size() >= hn::Lanes(words); gaps = gaps.subspan(hn::Lanes(words))) {
    auto rest = hn::And(hn::Sub(hn::LoadU(words, gaps.data()), hn::Set(words, 1)), hn::Set(words, mask));
    for (std::uint32_t& count : longer) {
      count += static_cast<std::uint32_t>(hn::CountTrue(words, hn::Ne(rest, hn::Zero(words))));
      rest = hn::ShiftRight<8>(rest);
    }
  }
  for (const std::uint32_t gap : gaps) {
    for (unsigned bytes = 0; bytes < 4; ++bytes) longer[bytes] += ((gap - 1) & mask) >> (8 * bytes) != 0 ? 1 : 0;
  }
  return longer;
}

std::optional<std::uint32_t> sum_varbytes(std::size_t kind, const std::uint8_t* codes, const std::uint8_t* end,
                                          std::uint32_t mask, std::span<std::uint32_t> sums) {
  const std::uint8_t* in = codes + (sums.size() + 3) / 4;
  std::size_t i = 0;
  std::uint32_t total = 0;
  std::uint32_t greatest = 0;
#if HWY_TARGET != HWY_SCALAR && !HWY_HAVE_SCALABLE
  const VarbyteTable& table = kVarbyteTables[kind];
  const hn::Full128<std::uint8_t> bytes;
  const hn::Full128<std::uint32_t> words;
  auto carry = hn::Zero(words);
  auto greatest_by_lane = hn::Zero(words);
  for (; i + 16 <= sums.size() && end - in >= 64; i += 16) {
#pragma GCC unroll 4
    for (std::size_t group = 0; group < 4; ++group) {
      const std::uint8_t code = codes[i / 4 + group];
      auto v = hn::BitCast(words,
                           hn::TableLookupBytesOr0(hn::LoadU(bytes, in), hn::Load(bytes, table.shuffles[code].data())));
      in += table.bytes[code];
      v = hn::Add(v, hn::ShiftLeftLanes<1>(words, v));
      v = hn::Add(hn::Add(v, hn::Iota(words, 1)), hn::ShiftLeftLanes<2>(words, v));
      const auto result = hn::And(hn::Add(v, carry), hn::Set(words, mask));
      carry = hn::Add(carry, hn::Broadcast<3>(v));
      greatest_by_lane = hn::Max(greatest_by_lane, result);
      hn::StoreU(result, words, sums.data() + i + 4 * group);
    }
  }
  total = hn::GetLane(carry);
  greatest = hn::GetLane(hn::MaxOfLanes(words, greatest_by_lane));
#endif
  for (; i < sums.size(); ++i) {
    const unsigned length = kVarbyteLengths[kind][(codes[i / 4] >> (i % 4 * 2)) & 3];
    if (end - in < length) return std::nullopt;
    for (unsigned byte = 0; byte < length; ++byte) total += std::uint32_t{*in++} << (8 * byte);
    sums[i] = ++total & mask;
    greatest = std::max(greatest, sums[i]);
  }
  return in == end ? std::optional(greatest) : std::nullopt;
}

}  // namespace graphmill::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace graphmill {

HWY_EXPORT(count_longer);
HWY_EXPORT(sum_varbytes);

VarbytePlan plan_varbytes(std::span<const std::uint32_t> gaps, std::uint32_t mask) {
  const std::array<std::uint32_t, 4> longer = HWY_DYNAMIC_DISPATCH(count_longer)(gaps, mask);
  const std::size_t exact = std::size_t{longer[0]} + longer[1] + longer[2] + longer[3];
  // What each set of lengths wastes. The first has no space for the longest gaps.
  const std::array<std::size_t, 3> waste{longer[3] == 0 ? 0 : ~std::size_t{0}, longer[2] - longer[3],
                                         gaps.size() - longer[0]};
  const auto* const best = std::ranges::min_element(waste);
  return {.kind = static_cast<std::uint8_t>(kFirstVarbyteKind + (best - waste.data())),
          .bytes = 1 + (gaps.size() + 3) / 4 + exact + *best};
}

void encode_varbytes(std::span<const std::uint32_t> gaps, std::uint32_t mask, const VarbytePlan& plan, std::byte* out) {
  // By a value's width in bits: the code of the least length that holds it, and that length.
  const VarbyteLengths& lengths = kVarbyteLengths[plan.kind - kFirstVarbyteKind];
  std::array<std::uint8_t, 33> code_of{};
  std::array<std::uint8_t, 33> length_of{};
  for (unsigned width = 0; width < code_of.size(); ++width) {
    while (code_of[width] < 3 && 8U * lengths[code_of[width]] < width) ++code_of[width];
    length_of[width] = lengths[code_of[width]];
  }
  *out++ = std::byte{plan.kind};
  std::byte* bytes = out + (gaps.size() + 3) / 4;
  for (std::size_t first = 0; first < gaps.size(); first += 4) {
    unsigned codes = 0;
    for (std::size_t i = 0; i < 4 && first + i < gaps.size(); ++i) {
      const std::uint32_t value = (gaps[first + i] - 1) & mask;
      const auto width = std::bit_width(2 * std::uint64_t{value} + 1) - 1;  // never of 0, which would take a branch
      codes |= unsigned{code_of[width]} << (2 * i);
      std::memcpy(bytes, &value, sizeof value);
      bytes += length_of[width];
    }
    *out++ = static_cast<std::byte>(codes);
  }
}

std::optional<std::uint32_t> decode_varbyte_sums(Bytes in, std::uint32_t mask, std::span<std::uint32_t> sums) {
  if (in.size() < 1 + (sums.size() + 3) / 4) return std::nullopt;
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(in.data());
  const std::size_t kind = std::size_t{bytes[0]} - kFirstVarbyteKind;
  if (kind >= kVarbyteLengths.size()) return std::nullopt;
  return HWY_DYNAMIC_DISPATCH(sum_varbytes)(kind, bytes + 1, bytes + in.size(), mask, sums);
}

}  // namespace graphmill
#endif
