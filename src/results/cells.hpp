// Cells as plain words, for sorting and spooling.
#pragma once

#include <bit>
#include <cstdint>
#include <variant>

#include "graphmill/types.hpp"

namespace graphmill {

// Cell::index() fits in this many bits.
inline constexpr unsigned kCellKindBits = 2;

inline std::uint64_t word_of(const Cell& cell) {
  if (const auto* count = std::get_if<std::uint64_t>(&cell)) return *count;
  if (const auto* real = std::get_if<double>(&cell)) return std::bit_cast<std::uint64_t>(*real);
  return static_cast<std::uint32_t>(std::get<Ordinal>(cell));
}

// The low kCellKindBits of `kind` are the cell's index().
inline Cell cell_of(std::uint64_t kind, std::uint64_t word) {
  kind %= 1U << kCellKindBits;
  if (kind == Cell(word).index()) return word;
  if (kind == Cell(0.0).index()) return std::bit_cast<double>(word);
  return Ordinal{static_cast<std::uint32_t>(word)};
}

}  // namespace graphmill
