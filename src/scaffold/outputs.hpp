// What an Analysis keeps for its rows: what RowOptions ask, with their tables read, and the trace.
#pragma once

#include <optional>

#include "results/row_plan.hpp"
#include "scaffold/groups.hpp"

namespace graphmill {

struct Analysis::Outputs {
  RowPlan plan;
  std::optional<Scores> scores;  // of GroupOptions::label_by

  const NodeFile* traced = nullptr;
  NodeRows traced_rows;
  std::optional<std::uint64_t> traced_round;  // the last that was written
};

}  // namespace graphmill
