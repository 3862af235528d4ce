#include "io/planes.hpp"

#include <zstd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <new>
#include <stdexcept>

#include "io/vectors.hpp"

namespace graphmill {
namespace {

// The byte that opens a plane. A constant plane has its byte next, and a packed one a 32-bit size and a zstd frame.
// Three are only for scratch: runs, each a length less 1 and a byte; and, in place of all planes, the items as they
// are, or the one plane of narrow_words(). Hops are like that, where all ones stands for unreached.
enum class PlaneKind : std::uint8_t { raw = 0, constant = 1, packed = 2, runs = 128, items = 129, narrow = 130 };

constexpr std::size_t kFrameSizeBytes = sizeof(std::uint32_t);
// Below this, zstd's tables cost more than it saves.
constexpr std::size_t kFewestPackedItems = 64;
constexpr int kZstdWindowBits = 15;
constexpr std::size_t kLongestRun = 256;
constexpr std::size_t kShortRun = 32;

// What libzstd 1.5 allocates for both contexts, rounded up. The compressor's share grows with its input.
std::size_t zstd_context_bytes(std::size_t items) {
  return 144 * kKiB + 4 * std::min(items, std::size_t{1} << kZstdWindowBits);
}

// Whether nearly all of a sample equal the byte before them.
bool has_long_repeats(const std::uint8_t* plane, std::size_t count) {
  constexpr std::size_t kSamples = 32;
  constexpr std::size_t kMostChanges = 2;
  const std::size_t step = (count - 1) / kSamples;
  std::size_t changes = 0;
  for (std::size_t i = 0; i < kSamples; ++i) changes += plane[i * step] != plane[i * step + 1] ? 1 : 0;
  return changes <= kMostChanges;
}

bool seem_narrow(const std::byte* words, std::size_t count) {
  constexpr std::size_t kSamples = 8;
  std::array<std::uint32_t, kSamples> samples{};
  for (std::size_t i = 0; i < kSamples; ++i) std::memcpy(&samples[i], words + count / kSamples * i * 4, 4);
  return std::ranges::all_of(samples, [](std::uint32_t word) { return word + 1 <= 0xff; });
}

std::byte* put_constant_plane(std::uint8_t value, std::byte* out) {
  out[0] = static_cast<std::byte>(PlaneKind::constant);
  out[1] = std::byte{value};
  return out + 2;
}

// Returns null if the runs turn out too short to save half.
std::byte* put_runs(const std::uint8_t* plane, std::size_t count, std::byte* out) {
  const std::byte* const limit = out + count / 2;
  *out++ = static_cast<std::byte>(PlaneKind::runs);
  for (std::size_t first = 0, at = 0; at < count; first = at) {
    if (out > limit) return nullptr;
    const std::size_t end = std::min(first + kLongestRun, count);
    const std::uint64_t repeated = plane[first] * (~std::uint64_t{0} / 0xff);
    std::uint64_t differing = 0;
    for (; differing == 0 && at + 8 <= end; at += std::countr_zero(differing) / 8) {
      std::memcpy(&differing, plane + at, 8);
      differing ^= repeated;
    }
    while (differing == 0 && at < end && plane[at] == plane[first]) ++at;
    *out++ = static_cast<std::byte>(at - first - 1);
    *out++ = std::byte{plane[first]};
  }
  return out;
}

bool take_runs(Bytes& in, std::size_t count, std::uint8_t* plane) {
  for (std::size_t at = 0; at < count; in = in.subspan(2)) {
    const std::size_t length = in.size() < 2 ? count + 1 : static_cast<std::size_t>(in[0]) + 1;
    if (length > count - at) return false;
    // A fixed size takes no call, and the runs that follow overwrite what is too much.
    if (length <= kShortRun && kShortRun <= count - at) {
      std::memset(plane + at, static_cast<int>(in[1]), kShortRun);
    } else {
      std::fill_n(plane + at, std::min(kLongestRun, count - at), static_cast<std::uint8_t>(in[1]));
    }
    at += length;
  }
  return true;
}

}  // namespace

// The two contexts, each made on first use.
class PlaneCodec::Zstd {
 public:
  Zstd(Budget& budget, std::size_t max_items) : claim_(budget, zstd_context_bytes(max_items)) {}

  // Returns 0 if the frame would not fit in `capacity`.
  std::size_t compress(const std::uint8_t* plane, std::size_t count, std::byte* out, std::size_t capacity) {
    if (!compressor_) {
      compressor_.reset(ZSTD_createCCtx());
      if (!compressor_) throw std::bad_alloc();
      ZSTD_CCtx_setParameter(compressor_.get(), ZSTD_c_compressionLevel, 1);
      // Short matches in a plane are chance, and decode more slowly than the literals they replace.
      ZSTD_CCtx_setParameter(compressor_.get(), ZSTD_c_minMatch, 7);
      ZSTD_CCtx_setParameter(compressor_.get(), ZSTD_c_hashLog, 10);
      ZSTD_CCtx_setParameter(compressor_.get(), ZSTD_c_windowLog, kZstdWindowBits);
    }
    const std::size_t size = ZSTD_compress2(compressor_.get(), out, capacity, plane, count);
    return ZSTD_isError(size) != 0 ? 0 : size;
  }

  bool decompress(Bytes frame, std::uint8_t* plane, std::size_t count) {
    if (!decompressor_) {
      decompressor_.reset(ZSTD_createDCtx());
      if (!decompressor_) throw std::bad_alloc();
    }
    return ZSTD_decompressDCtx(decompressor_.get(), plane, count, frame.data(), frame.size()) == count;
  }

 private:
  Claim claim_;
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> compressor_{nullptr, &ZSTD_freeCCtx};
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> decompressor_{nullptr, &ZSTD_freeDCtx};
};

PlaneCodec::PlaneCodec(Budget& budget, std::size_t max_items)
    : max_items_(max_items), planes_(budget, 4 * max_items), zstd_(std::make_unique<Zstd>(budget, max_items)) {}
PlaneCodec::PlaneCodec(PlaneCodec&& other) noexcept = default;
PlaneCodec& PlaneCodec::operator=(PlaneCodec&& other) noexcept = default;
PlaneCodec::~PlaneCodec() = default;

std::byte* PlaneCodec::encode(const void* items, std::size_t count, std::size_t width, Effort effort, std::byte* out) {
  if (count > max_items_) throw std::logic_error("more items than the plane codec was made for");
  if (count == 0) return out;
  const auto* bytes = static_cast<const std::byte*>(items);
  // With more planes than items, each plane costs far more time than its few bytes could save.
  if (effort == Effort::quick && count < width) {
    *out = static_cast<std::byte>(PlaneKind::items);
    return std::copy_n(bytes, count * width, out + 1);
  }
  std::uint8_t* const capacity = planes_.data();
  if (effort == Effort::quick && width == 4 && seem_narrow(bytes, count) && narrow_words(bytes, count, capacity)) {
    *out = static_cast<std::byte>(PlaneKind::narrow);
    return encode_any_plane(capacity, count, effort, out + 1);
  }
  std::size_t at = 0;
  for (; at + 4 <= width; at += 4) {
    const std::array planes{capacity, capacity + count, capacity + 2 * count, capacity + 3 * count};
    std::uint32_t differing = split_planes(bytes + at, width, count, planes);
    for (const std::uint8_t* plane : planes) {
      out = (differing & 0xff) == 0 ? put_constant_plane(plane[0], out) : encode_plane(plane, count, effort, out);
      differing >>= 8;
    }
  }
  for (; at < width; ++at) {
    for (std::size_t i = 0; i < count; ++i) capacity[i] = static_cast<std::uint8_t>(bytes[i * width + at]);
    out = encode_any_plane(capacity, count, effort, out);
  }
  return out;
}

std::byte* PlaneCodec::encode_any_plane(const std::uint8_t* plane, std::size_t count, Effort effort, std::byte* out) {
  const bool constant = std::equal(plane + 1, plane + count, plane);
  return constant ? put_constant_plane(plane[0], out) : encode_plane(plane, count, effort, out);
}

std::byte* PlaneCodec::encode_plane(const std::uint8_t* plane, std::size_t count, Effort effort, std::byte* out) {
  if (count >= kFewestPackedItems && effort == Effort::thorough) {
    std::byte* const frame = out + 1 + kFrameSizeBytes;
    const auto size = static_cast<std::uint32_t>(zstd_->compress(plane, count, frame, count - kFrameSizeBytes));
    // A raw plane is read in place, so packing has to save a fair share to be worth decoding.
    if (size != 0 && size <= count - count / 8) {
      out[0] = static_cast<std::byte>(PlaneKind::packed);
      std::memcpy(out + 1, &size, kFrameSizeBytes);
      return frame + size;
    }
  }
  if (count >= kFewestPackedItems && effort == Effort::quick && has_long_repeats(plane, count)) {
    if (std::byte* const end = put_runs(plane, count, out)) return end;
  }
  out[0] = static_cast<std::byte>(PlaneKind::raw);
  std::memcpy(out + 1, plane, count);
  return out + 1 + count;
}

bool PlaneCodec::decode(Bytes& in, std::size_t count, std::size_t width, void* items) {
  if (count > max_items_) return false;
  if (count == 0) return true;
  auto* bytes = static_cast<std::byte*>(items);
  if (in.size() > count * width && static_cast<PlaneKind>(in[0]) == PlaneKind::items) {
    std::copy_n(&in[1], count * width, bytes);
    in = in.subspan(1 + count * width);
    return true;
  }
  if (width == 4 && !in.empty() && static_cast<PlaneKind>(in[0]) == PlaneKind::narrow) {
    in = in.subspan(1);
    const std::uint8_t* const plane = decode_plane(in, count, planes_.data());
    if (plane != nullptr) widen_bytes(plane, count, bytes);
    return plane != nullptr;
  }
  std::size_t at = 0;
  for (; at + 4 <= width; at += 4) {
    std::array<const std::uint8_t*, 4> planes{};
    for (std::size_t i = 0; i < 4; ++i) {
      planes[i] = decode_plane(in, count, planes_.data() + i * count);
      if (planes[i] == nullptr) return false;
    }
    join_planes(planes, count, bytes + at, width);
  }
  for (; at < width; ++at) {
    const std::uint8_t* plane = decode_plane(in, count, planes_.data());
    if (plane == nullptr) return false;
    for (std::size_t i = 0; i < count; ++i) bytes[i * width + at] = std::byte{plane[i]};
  }
  return true;
}

// Returns the plane, in `in` or in `capacity`; or null if the bytes are not one.
const std::uint8_t* PlaneCodec::decode_plane(Bytes& in, std::size_t count, std::uint8_t* capacity) {
  if (in.size() < 2) return nullptr;
  const Bytes body = in.subspan(1);
  switch (static_cast<PlaneKind>(in[0])) {
    case PlaneKind::raw:
      if (body.size() < count) return nullptr;
      in = body.subspan(count);
      return reinterpret_cast<const std::uint8_t*>(body.data());
    case PlaneKind::constant:
      in = body.subspan(1);
      std::memset(capacity, static_cast<int>(body[0]), count);
      return capacity;
    case PlaneKind::runs:
      in = body;
      return take_runs(in, count, capacity) ? capacity : nullptr;
    case PlaneKind::packed: {
      std::uint32_t size = 0;
      if (body.size() < kFrameSizeBytes) return nullptr;
      std::memcpy(&size, body.data(), kFrameSizeBytes);
      if (body.size() - kFrameSizeBytes < size) return nullptr;
      in = body.subspan(kFrameSizeBytes + size);
      return zstd_->decompress(body.subspan(kFrameSizeBytes, size), capacity, count) ? capacity : nullptr;
    }
    case PlaneKind::items:
    case PlaneKind::narrow:
      break;
  }
  return nullptr;
}

}  // namespace graphmill
