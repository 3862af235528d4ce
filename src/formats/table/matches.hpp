// Looks for characters in a few dozen bytes at once.
#pragma once

#ifdef __x86_64__
#include <emmintrin.h>
#endif

#include <cstddef>
#include <cstdint>

namespace graphmill {

// A bit for each of the bytes, a multiple of 16, that is set if it is one of `wanted`.
template <std::size_t kBytes>
[[gnu::always_inline]] inline std::uint64_t matches(const char* block, auto... wanted) {
  std::uint64_t bits = 0;
#ifdef __x86_64__
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kBytes; i += 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block + i));
    bits |= static_cast<std::uint64_t>(_mm_movemask_epi8((_mm_cmpeq_epi8(bytes, _mm_set1_epi8(wanted)) | ...))) << i;
  }
#else
  for (std::size_t i = 0; i < kBytes; ++i) bits |= std::uint64_t{((block[i] == wanted) || ...)} << i;
#endif
  return bits;
}

// The same for spaces, control characters and what is not ASCII.
[[gnu::always_inline]] inline std::uint64_t invisible_among_16(const char* block) {
#ifdef __x86_64__
  const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block));
  return static_cast<std::uint64_t>(_mm_movemask_epi8(_mm_cmplt_epi8(bytes, _mm_set1_epi8('!'))));
#else
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < 16; ++i) bits |= std::uint64_t{static_cast<signed char>(block[i]) < '!'} << i;
  return bits;
#endif
}

}  // namespace graphmill
