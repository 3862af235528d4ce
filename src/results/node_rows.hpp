// From a node file to rows in the user's ids and order.
#pragma once

#include "external/node_file.hpp"
#include "graphmill/results.hpp"
#include "results/row_plan.hpp"

namespace graphmill {

// Sends begin(), a row for each node as the plan says, and end(), as the phase "write". It takes all spare memory.
void write_node_rows(Context& context, const Store& store, const NodeFile& states, const NodeRows& layout,
                     const RowPlan& plan, RowSink& rows);

}  // namespace graphmill
