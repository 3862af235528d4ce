// Held rows as an Arrow stream, a batch at a time.
#pragma once

#include "arrow_abi.hpp"
#include "held_rows.hpp"

namespace graphmill::python {

// The stream keeps the rows alive. Neither it nor its batches need Python, so any thread may use or release them.
ArrowArrayStream arrow_stream_of(std::shared_ptr<HeldRows> rows);

}  // namespace graphmill::python
