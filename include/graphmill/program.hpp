// Vertex programs.
#pragma once

#include <cstdint>
#include <variant>

#include "graphmill/types.hpp"

namespace graphmill {

// One cell of a result: a count, a real number, or a node, which is printed as its id (kNoOrdinal as empty text).
using Cell = std::variant<std::uint64_t, double, Ordinal>;
inline constexpr std::size_t kMaxResultColumns = 4;

}  // namespace graphmill
