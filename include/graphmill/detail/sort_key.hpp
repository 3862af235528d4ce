// Not for users: a message as 32-bit words that order as it does, most significant first.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <type_traits>

namespace graphmill::detail {

template <class T>
concept Number = std::is_arithmetic_v<T> || std::is_enum_v<T>;

template <class T>
constexpr std::size_t key_words() {
  if constexpr (Number<T>) {
    static_assert(sizeof(T) <= 8, "a number in a message has at most 64 bits");
    return sizeof(T) <= 4 ? 1 : 2;
  } else {
    static_assert(
        requires { std::tuple_size<T>::value; },  // NOLINT(modernize-type-traits): _v would be a hard error
        "without combine(), a Message is a number or an enum, or a pair, tuple or array of them");
    return std::apply([](const auto&... part) { return (key_words<std::decay_t<decltype(part)>>() + ...); }, T{});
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
    std::apply([&](const auto&... part) { (put_key(part, words), ...); }, value);
  }
}

template <class T>
constexpr void get_key(T& value, const std::uint32_t*& words) {
  if constexpr (Number<T>) {
    std::uint64_t bits = *words++;
    if constexpr (key_words<T>() == 2) bits = bits << 32 | *words++;
    value = from_key_bits<T>(static_cast<KeyBits<T>>(bits));
  } else {
    std::apply([&](auto&... part) { (get_key(part, words), ...); }, value);
  }
}

}  // namespace graphmill::detail
