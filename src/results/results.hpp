// From node files to rows in the user's ids and order.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "engine/node_file.hpp"
#include "graphmill/analyses.hpp"
#include "graphmill/types.hpp"
#include "results/row_translator.hpp"
#include "store/store.hpp"

namespace graphmill {

// What the rows of a result hold after the node's id.
struct NodeRows {
  std::vector<std::string_view> columns;  // at most kMaxResultColumns
  std::size_t ranked_by = 0;              // the column that `top` goes by; infinity never counts among the largest
  // Fills one cell for each column from a node's state, or returns false to leave the node out.
  std::function<bool(const void* state, Cell* cells)> fill;
};

// A column that shows the state itself, as a Shown.
template <class State, class Shown = State>
NodeRows one_column(std::string_view name) {
  return {.columns = {name}, .fill = [](const void* state, Cell* cells) {
            cells[0] = Shown{*static_cast<const State*>(state)};
            return true;
          }};
}

// Sends begin(), a row for each node in id order (or the top rows) and end(), as the phase "write".
void write_node_rows(Context& context, const Store& store, const NodeFile& states, const NodeRows& layout,
                     const RowOptions& options, RowSink& rows);

}  // namespace graphmill
