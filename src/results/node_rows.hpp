// From node files to rows in the user's ids and order.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include <algorithm>
#include <optional>
#include "engine/node_file.hpp"
#include "graphmill/analyses.hpp"
#include "graphmill/types.hpp"
#include "results/row_translator.hpp"
#include "store/store.hpp"

namespace graphmill {

using Columns = std::vector<std::string_view>;

// What the rows of a result hold after the node's id.
struct NodeRows {
  Columns columns;            // at most kMaxResultColumns
  std::size_t ranked_by = 0;  // the column that `top` goes by; infinity never counts among the largest
  // Fills one cell for each column from a node's state, or returns false to leave the node out.
  std::function<bool(const std::byte* state, Cell* cells)> fill;
};

template <class Row>
std::optional<Row> row_if(bool wanted, const Row& row) {
  return wanted ? std::optional(row) : std::nullopt;
}

template <class Row>
bool fill_cells(const Row& row, Cell* cells) {
  if constexpr (requires { row.has_value(); }) {
    return row && fill_cells(*row, cells);
  } else if constexpr (requires { row.begin(); }) {
    std::copy(row.begin(), row.end(), cells);
  } else if constexpr (std::is_unsigned_v<Row>) {
    *cells = std::uint64_t{row};
  } else {
    *cells = row;
  }
  return true;
}

// row(state) gives a cell or an array of them, or row_if() of either. `top` goes by the last column.
template <class State, class Row>
NodeRows node_rows(const Columns& columns, Row row) {
  return {columns, columns.size() - 1, [row](const std::byte* state, Cell* cells) {
            return fill_cells(row(*reinterpret_cast<const State*>(state)), cells);
          }};
}

// Sends begin(), a row for each node in id order (or the top rows) and end(), as the phase "write".
void write_node_rows(Context& context, const Store& store, const NodeFile& states, const NodeRows& layout,
                     const RowOptions& options, RowSink& rows);

}  // namespace graphmill
