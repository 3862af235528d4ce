// Rows in columns, for a person to read.
#pragma once

#include <atomic>
#include <memory>

#include "graphmill/rows.hpp"

namespace graphmill::command {

// Writes to standard output. The first rows settle the columns' widths, and a wider cell after them sticks out.
std::unique_ptr<RowSink> open_aligned_rows(const std::atomic<bool>* cancel);

}  // namespace graphmill::command
