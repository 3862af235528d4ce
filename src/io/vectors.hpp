// The loops that use vector instructions. The widest set that the CPU has is chosen at run time.
// None needs alignment, and none touches memory outside the ranges it is given.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace graphmill {

// The name of the set in use, such as "AVX2".
std::string_view vector_instructions();

// Between `count` 32-bit words, `stride` bytes apart, and their four byte planes, lowest first.
// join_planes may write the bytes between the words again as they were.
// split_planes returns the bits in which any word differs from the first.
std::uint32_t split_planes(const std::byte* words, std::size_t stride, std::size_t count,
                           const std::array<std::uint8_t*, 4>& planes);
void join_planes(const std::array<const std::uint8_t*, 4>& planes, std::size_t count, std::byte* words,
                 std::size_t stride);

// Between words and bytes that are 1 greater, so that a word of all ones is 0. narrow_words returns whether all fit.
bool narrow_words(const std::byte* words, std::size_t count, std::uint8_t* bytes);
void widen_bytes(const std::uint8_t* bytes, std::size_t count, std::byte* words);

// Replaces each value by the sum of it and all before it, masked. Returns the greatest result, or 0 if there is none.
std::uint32_t prefix_sums(std::uint32_t* values, std::size_t count, std::uint32_t mask);

}  // namespace graphmill
