// What tells one run's checkpoint from another's: the analysis's name and every field of its options.
//
// C++ cannot list the members of a derived struct, so each struct of options has a function beside its analysis:
//   auto fields_of(const CdlpOptions& o) { return std::tie(o.iterations); }
// The compiler can count them, though: one that is left out is an error.
#pragma once

#include <fmt/format.h>

#include <filesystem>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

#include "graphmill/analyses.hpp"
#include "io/checksum.hpp"

namespace graphmill {

// `top` only picks among the rows, so a checkpoint serves any.
inline std::tuple<> fields_of(const std::same_as<RowOptions> auto& /*options*/) { return {}; }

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

// Of a file this is the name alone. Whoever reads it adds its contents, by Job::identify_by.
template <class Field>
std::string identity_of(const Field& field) {
  if constexpr (std::is_enum_v<Field>) {
    return std::to_string(static_cast<long>(field));
  } else if constexpr (std::is_arithmetic_v<Field>) {
    return fmt::format("{}", field);
  } else if constexpr (std::is_convertible_v<Field, std::string>) {
    const std::string& text = field;
    return fmt::format("{}:{}", text.size(), text);
  } else if constexpr (requires { field.has_value(); }) {
    return field ? identity_of(*field) : "unset";
  } else {
    RunningChecksum sum;  // a list may be long
    for (const auto& item : field) {
      const std::string text = identity_of(item) + ' ';
      sum.add(std::as_bytes(std::span(text)));
    }
    return std::to_string(sum.value());
  }
}

// An empty name gives an empty identity, which means no checkpoints.
template <class Options>
std::string identity_of(std::string_view name, const Options& options) {
  const auto fields = fields_of(options);
  constexpr std::size_t kBases = std::is_base_of_v<RowOptions, Options> ? 1 : 0;
  static_assert(kBases + std::tuple_size_v<decltype(fields)> == count_fields<Options>(),
                "fields_of() must list every field of the options");
  if (name.empty()) return {};
  return std::apply([&](const auto&... field) { return (std::string(name) + ... + (' ' + identity_of(field))); },
                    fields);
}

}  // namespace graphmill
