// Cells that say which way their row's edge runs: an arrow between the ids, or Gephi's Type column.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <algorithm>
#include <span>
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

// Whether a column with this name and these distinct values says that some edges run otherwise than listed.
inline bool gives_direction(std::string_view name, std::span<const std::string_view> values) {
  const auto all_among = [values](std::string_view words) {
    return std::ranges::all_of(values, [words](std::string_view value) { return is_one_of(lower_case(value), words); });
  };
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) { return !is_letter(c); });
  if (plain.starts_with("is")) plain.erase(0, 2);
  if (is_one_of(plain, "directed oneway")) return !all_among("true t yes y 1 directed");
  if (is_one_of(plain, "undirected bidirectional bidirected twoway mutual")) return !all_among("false f no n 0");
  if (is_one_of(plain, "direction dir dirflag directionality") && all_among("0 1 -1 2 true false"))
    return !all_among("1 true");
  if (is_one_of(plain, "direction dir") && all_among("in out incoming outgoing inbound outbound"))
    return !all_among("out outgoing outbound");
  return all_among(
             "directed undirected mutual both forward backward reverse reversed bidirectional oneway twoway -> <- <-> "
             "--") &&
         !all_among("directed forward oneway ->");
}

}  // namespace graphmill
