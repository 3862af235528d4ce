// Reads a file's row groups on all threads, and reports as if it had read them in order.
#pragma once

#include "formats/parquet/footer.hpp"
#include "formats/typed/typed_table.hpp"

namespace graphmill::parquet {

// Returns the number of edges. Throws InputError for a bad row, and DecodeError.
std::uint64_t read_groups(const InputStream& stream, const Footer& footer, const TypedTable& table, Intake& intake);

}  // namespace graphmill::parquet
