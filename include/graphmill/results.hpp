// What the rows of a result are made from.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "graphmill/error.hpp"
#include "graphmill/sorter.hpp"
#include "graphmill/types.hpp"

namespace graphmill {

using Columns = std::vector<std::string_view>;

// What the rows of a result hold after the node's id.
struct NodeRows {
  Columns columns;
  std::size_t ranked_by = 0;  // the column that `top` and `sort` go by; infinity never counts among the largest
  // Fills one cell for each column from a node's state, or returns false to leave the node out. All threads call it.
  std::function<bool(const std::byte* state, Cell* cells)> fill;
};

template <class Row>
std::optional<Row> row_if(bool wanted, const Row& row) {
  return wanted ? std::optional(row) : std::nullopt;
}

template <class Row>
bool fill_cells(const Row& row, std::span<Cell> cells) {
  if constexpr (requires { row.has_value(); }) {
    return row && fill_cells(*row, cells);
  } else if constexpr (requires { row.begin(); }) {
    if (row.size() != cells.size()) throw UsageError("a row must have one cell for each of the columns that are named");
    std::copy(row.begin(), row.end(), cells.begin());
    return true;
  } else if constexpr (std::is_unsigned_v<Row>) {
    return fill_cells(std::array<Cell, 1>{std::uint64_t{row}}, cells);
  } else {
    return fill_cells(std::array<Cell, 1>{row}, cells);
  }
}

// row(state) gives a cell or an array of them, or row_if() of either. `top` goes by the last column.
template <class State, class Row>
NodeRows node_rows(const Columns& columns, Row row) {
  return {columns, columns.size() - 1, [row, count = columns.size()](const std::byte* state, Cell* cells) {
            return fill_cells(row(*reinterpret_cast<const State*>(state)), {cells, count});
          }};
}

// A result whose rows are edges: they are pushed in any order, and written by source and then target.
struct EdgeRow {
  Ordinal source;
  Ordinal target;
  double value = 0;
};
using EdgeRows = Sorter<EdgeRow>;

// What labels a group of nodes, unless GroupOptions::label_by does.
enum class GroupLabel {
  least_id,
  key,  // its key, which is an Ordinal
};

struct GroupKind {
  std::string_view one;  // names the column, and with `many` the figures of the summary
  std::string_view many;
  GroupLabel label = GroupLabel::least_id;
};
inline constexpr GroupKind kComponents{"component", "components"};
inline constexpr GroupKind kCommunities{"community", "communities"};

// Takes the cells of one row of a table.
using AddRow = std::function<void(std::span<const Cell> cells)>;

}  // namespace graphmill
