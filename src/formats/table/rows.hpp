// Reads the rows of a table on all threads, and reports as if it had read them in order.
#pragma once

#include <cstdint>

#include "formats/bytes/input_stream.hpp"
#include "formats/intake.hpp"
#include "formats/table/layout.hpp"

namespace graphmill {

// Sends the rest of `stream`, and returns the number of edges. An error is always the first in the file.
std::uint64_t read_rows(InputStream& stream, const TableLayout& layout, Intake& intake);

}  // namespace graphmill
