// Not for users: the members of a plain struct, which C++ can count and bind but not list.
#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>

namespace graphmill::detail {

struct AnyField {
  template <class T>
  operator T() const;  // NOLINT(google-explicit-constructor): it stands for a value of any type
};

// A base counts as one.
template <class Aggregate, class... Fields>
consteval std::size_t count_fields() {
  if constexpr (requires { Aggregate{Fields{}..., AnyField{}}; }) return count_fields<Aggregate, Fields..., AnyField>();
  return sizeof...(Fields);
}

// A tuple of references to the members, in order.
template <class Struct>
constexpr auto tie_fields(Struct& value) {
  constexpr std::size_t kCount = count_fields<std::remove_const_t<Struct>>();
  static_assert(kCount >= 1 && kCount <= 6, "a struct that is sorted has from 1 to 6 members, which may be structs");
  if constexpr (kCount == 1) {
    auto& [a] = value;
    return std::tie(a);
  } else if constexpr (kCount == 2) {
    auto& [a, b] = value;
    return std::tie(a, b);
  } else if constexpr (kCount == 3) {
    auto& [a, b, c] = value;
    return std::tie(a, b, c);
  } else if constexpr (kCount == 4) {
    auto& [a, b, c, d] = value;
    return std::tie(a, b, c, d);
  } else if constexpr (kCount == 5) {
    auto& [a, b, c, d, e] = value;
    return std::tie(a, b, c, d, e);
  } else {
    auto& [a, b, c, d, e, f] = value;
    return std::tie(a, b, c, d, e, f);
  }
}

}  // namespace graphmill::detail
