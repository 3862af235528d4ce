// Not for users: what tells one run's checkpoint from another's: the analysis's name and every field of its options.
//
// C++ cannot list the members of a derived struct, so each struct of options has a function beside its analysis:
//   auto fields_of(const CdlpOptions& o) { return std::tie(o.iterations); }
// The compiler can count them, though: one that is left out is an error.
#pragma once

#include <concepts>
#include <string>
#include <tuple>
#include <type_traits>

#include "graphmill/analyses.hpp"
#include "graphmill/detail/fields.hpp"

namespace graphmill {

// These only shape the rows, so a checkpoint serves any.
inline std::tuple<> fields_of(const std::same_as<RowOptions> auto& /*options*/) { return {}; }

namespace detail {

std::string identity_of_real(double value);
// A digest of both, which is never longer.
std::uint64_t add_to_digest(std::uint64_t digest, std::string_view text);

// Of a file this is the name alone. Whoever reads it adds its contents, by Analysis::identify_by.
template <class Field>
std::string identity_of(const Field& field) {
  if constexpr (std::is_enum_v<Field>) {
    return std::to_string(static_cast<long>(field));
  } else if constexpr (std::is_integral_v<Field>) {
    return std::to_string(field);
  } else if constexpr (std::is_floating_point_v<Field>) {
    return identity_of_real(field);
  } else if constexpr (std::is_convertible_v<Field, std::string>) {
    const std::string& text = field;
    return std::to_string(text.size()) + ':' + text;
  } else if constexpr (requires { field.has_value(); }) {
    return field ? identity_of(*field) : "unset";
  } else {
    std::uint64_t digest = 0;  // a list may be long
    for (const auto& item : field) digest = add_to_digest(digest, identity_of(item));
    return std::to_string(digest);
  }
}

// An empty name gives an empty identity, which means no checkpoints.
template <class Options>
std::string identity_of(std::string_view name, const Options& options) {
  const auto fields = fields_of(options);
  constexpr std::size_t kBases = std::is_base_of_v<RowOptions, Options> ? 1 : 0;
  static_assert(
      std::is_same_v<Options, RowOptions> || kBases + std::tuple_size_v<decltype(fields)> == count_fields<Options>(),
      "fields_of() must list every field of the options");
  if (name.empty()) return {};
  return std::apply([&](const auto&... field) { return (std::string(name) + ... + (' ' + identity_of(field))); },
                    fields);
}

}  // namespace detail
}  // namespace graphmill
