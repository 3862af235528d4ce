// Negative ids are names within a graph. Formats with types give them back as the integers that they came as.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/text.hpp"

namespace graphmill {

// Empty unless `name` is just how that integer is written.
inline std::optional<std::int64_t> signed_id(std::string_view name) {
  std::int64_t id = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), id);
  const bool is_plain = error == std::errc() && end == name.data() + name.size() && !name.starts_with("-0") &&
                        (name[0] != '0' || name.size() == 1);
  return is_plain ? std::optional(id) : std::nullopt;
}

// What a sink of rows whose columns have types is as well.
class TypedSink {
 public:
  virtual ~TypedSink() = default;
  // Call before the first row. Every id of the graph is then a signed_id().
  virtual void use_signed_ids() { signed_ids_ = true; }

 protected:
  [[nodiscard]] bool holds_signed_ids(std::string_view column) const {
    return signed_ids_ && is_one_of(column, "node source target parent component community other representative walk");
  }

 private:
  bool signed_ids_ = false;
};

}  // namespace graphmill
