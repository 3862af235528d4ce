// Not for users: a message or a record as 32-bit words that order as it does, most significant first.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <type_traits>

#include "graphmill/detail/fields.hpp"

namespace graphmill {

// A number in a sorted record or message that orders from the greatest down.
template <class T>
struct Descending {
  T value;
};

}  // namespace graphmill

namespace graphmill::detail {

template <class T>
concept Number = std::is_arithmetic_v<T> || std::is_enum_v<T>;

template <class T>
inline constexpr bool kIsDescending = false;
template <class T>
inline constexpr bool kIsDescending<Descending<T>> = true;

// Calls take(parts...) with the items of a pair, tuple or array, or the members of a struct.
template <class T, class Take>
constexpr decltype(auto) with_parts(T& value, const Take& take) {
  // NOLINTNEXTLINE(modernize-type-traits): _v would be a hard error
  if constexpr (requires { std::tuple_size<std::remove_const_t<T>>::value; }) {
    return std::apply(take, value);
  } else {
    static_assert(std::is_aggregate_v<T>,
                  "what is sorted is a number or an enum, or a plain struct, pair, tuple or array of such things");
    return std::apply(take, tie_fields(value));
  }
}

template <class T>
constexpr std::size_t key_words() {
  if constexpr (Number<T>) {
    static_assert(sizeof(T) <= 8, "a number that is sorted has at most 64 bits");
    return sizeof(T) <= 4 ? 1 : 2;
  } else {
    const T value{};
    return with_parts(value, [](const auto&... part) { return (key_words<std::decay_t<decltype(part)>>() + ...); });
  }
}

template <class T>
using SortKey = std::array<std::uint32_t, key_words<T>()>;

template <Number T>
using KeyBits = std::conditional_t<sizeof(T) <= 4, std::uint32_t, std::uint64_t>;

template <Number T>
inline constexpr KeyBits<T> kKeySign = KeyBits<T>{1} << (8 * sizeof(KeyBits<T>) - 1);

template <Number T>
constexpr KeyBits<T> to_key_bits(T value) {
  if constexpr (std::is_enum_v<T>) {
    return to_key_bits(static_cast<std::underlying_type_t<T>>(value));
  } else if constexpr (std::is_floating_point_v<T>) {
    const auto bits = std::bit_cast<KeyBits<T>>(value);
    return (bits & kKeySign<T>) != 0 ? ~bits : bits | kKeySign<T>;
  } else {
    return static_cast<KeyBits<T>>(value) ^ (std::is_signed_v<T> ? kKeySign<T> : 0);
  }
}

template <Number T>
constexpr T from_key_bits(KeyBits<T> bits) {
  if constexpr (std::is_enum_v<T>) {
    return static_cast<T>(from_key_bits<std::underlying_type_t<T>>(bits));
  } else if constexpr (std::is_floating_point_v<T>) {
    return std::bit_cast<T>((bits & kKeySign<T>) != 0 ? bits & ~kKeySign<T> : ~bits);
  } else {
    return static_cast<T>(bits ^ (std::is_signed_v<T> ? kKeySign<T> : 0));
  }
}

// Both move `words` past the value.
template <class T>
constexpr void put_key(const T& value, std::uint32_t*& words) {
  if constexpr (Number<T>) {
    const std::uint64_t bits = to_key_bits(value);
    if constexpr (key_words<T>() == 2) *words++ = static_cast<std::uint32_t>(bits >> 32);
    *words++ = static_cast<std::uint32_t>(bits);
  } else {
    with_parts(value, [&](const auto&... part) { (put_key(part, words), ...); });
    if constexpr (kIsDescending<T>) {
      for (std::uint32_t* word = words - key_words<T>(); word != words; ++word) *word = ~*word;
    }
  }
}

template <class T>
constexpr void get_key(T& value, const std::uint32_t*& words) {
  if constexpr (Number<T>) {
    std::uint64_t bits = *words++;
    if constexpr (key_words<T>() == 2) bits = bits << 32 | *words++;
    value = from_key_bits<T>(static_cast<KeyBits<T>>(bits));
  } else if constexpr (kIsDescending<T>) {
    SortKey<T> inverted{};
    for (std::uint32_t& word : inverted) word = ~*words++;
    const std::uint32_t* from = inverted.data();
    get_key(value.value, from);
  } else {
    with_parts(value, [&](auto&... part) { (get_key(part, words), ...); });
  }
}

}  // namespace graphmill::detail
