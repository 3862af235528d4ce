// Apache Parquet as an input.
#pragma once

#include <functional>
#include <memory>

#include "formats/format_reader.hpp"
#include "formats/id_list.hpp"
#include "formats/parquet/footer.hpp"

namespace graphmill {

std::unique_ptr<FormatReader> make_parquet_reader(const ImportOptions& options);
void read_parquet_list(InputStream& stream, ListReader& rows);

// Throws InputError unless the stream is a plain file, and DecodeError unless that is sound Parquet.
parquet::Footer read_parquet_footer(const InputStream& stream);

}  // namespace graphmill
