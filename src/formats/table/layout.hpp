// How the rows of a table hold edges. Matrix Market and DIMACS files are such tables too, below their headers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "formats/numbers.hpp"
#include "formats/table/fields.hpp"

namespace graphmill {

struct IdRange {
  std::uint64_t least = 0;
  std::uint64_t most = std::numeric_limits<std::uint64_t>::max();

  [[nodiscard]] bool holds(std::uint64_t id) const { return id - least <= most - least && least <= most; }
};

// Columns count from 0.
struct TableLayout {
  Delimiter delimiter;
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;
  std::optional<std::size_t> time;

  std::optional<std::size_t> direction;  // a column that row_direction() reads
  std::optional<bool> directed;          // what it must say in every row; unset where an option settles that
  bool follows_arrows = false;           // "a <- b" runs from b

  // A row has from `least_width` to `width` fields, then perhaps empty ones. If `ragged`, it may have any more.
  std::size_t least_width = 2;
  std::size_t width = 2;
  bool ragged = false;

  bool named = false;
  bool bipartite = false;
  bool wary_of_ids = false;  // integers that a spreadsheet may have mangled are refused
  DecimalMark mark = DecimalMark::point;
  bool weight_is_attribute = false;  // the weight's column holds {'weight': 2}
  std::vector<std::string> header;   // it is skipped where it comes again, as in files that were joined

  // For formats that declare their nodes.
  bool declared = false;
  IdRange sources;
  IdRange targets;
  bool dimacs = false;
  char tag = 0;  // the first field of an edge's row, if it has one
};

}  // namespace graphmill
