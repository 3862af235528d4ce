// Cells that say which way their row's edge runs: an arrow between the ids, or Gephi's Type column.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/text.hpp"

namespace graphmill {

enum class RowDirection { forward, backward, both };

inline std::optional<RowDirection> arrow_direction(std::string_view cell) {
  if (is_one_of(cell, "-> => --> > \u2192")) return RowDirection::forward;
  if (is_one_of(cell, "<- <= <-- < \u2190")) return RowDirection::backward;
  return is_one_of(cell, "-- <-> <=> <--> \u2194") ? std::optional(RowDirection::both) : std::nullopt;
}

inline std::optional<RowDirection> row_direction(std::string_view cell) {
  if (cell.empty() || !is_letter(cell[0])) return arrow_direction(cell);
  const std::string word = lower_case(cell);
  if (word == "directed") return RowDirection::forward;
  return is_one_of(word, "undirected mutual") ? std::optional(RowDirection::both) : std::nullopt;
}

}  // namespace graphmill
