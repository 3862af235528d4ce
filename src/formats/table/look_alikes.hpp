// Files that split into rows and columns as an edge list does, but are none. Reading one would give a wrong graph.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "formats/bytes/input_stream.hpp"
#include "formats/table/sample.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

// What the table is instead, and the option that settles it. `rows` start at any header, on the file's line `line`;
// `data` are those below it.
std::optional<std::string> table_look_alike(SampleRows rows, SampleRows data, std::uint64_t line,
                                            const ImportOptions& options);

// For one of several files: throws InputError if it lists nodes, as Gephi's nodes.csv does beside edges.csv.
void refuse_node_table(InputStream& stream);

}  // namespace graphmill
