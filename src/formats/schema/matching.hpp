// Matches a later file to a graph's schema. A further part of an import and a day that is added to a stored graph both
// come here, which is why they give the same graph.
#pragma once

#include "formats/guess/column_names.hpp"
#include "formats/guess/header.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

struct SchemaMatch {
  ImportOptions options;  // with the numbers that the schema's columns have in this file
  bool has_ends = false;  // if not, the file is judged by itself
};

// `names` is empty for a file without a header, which is matched by position if it has the schema's `width`. An option
// that differs from the first import's beats the schema. Throws BadLine if the file lacks a column that is needed.
SchemaMatch match_schema(const ImportOptions& options, HeaderNames names, std::size_t width);

// The header among the first `rows`, if the schema's names show one.
std::optional<TableTop> find_schema_header(const Schema& schema, SampleRows rows);
// Whether any of the row's cells is one of the schema's names.
bool has_schema_name(const Schema& schema, const SampleRow& row);

}  // namespace graphmill
