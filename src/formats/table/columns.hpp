// Decides which columns hold what, from the options, the header and the first rows, in that order.
#pragma once

#include <string>

#include "formats/table/column_names.hpp"
#include "formats/table/layout.hpp"
#include "formats/table/sample.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

struct ColumnEvidence {
  HeaderNames header;   // empty if there is none
  HeaderNames comment;  // the words of the last comment above, by which options can still name columns
  SampleRows data;
};

// Sets all but the delimiter, the header and the sides. Throws BadLine if the header cannot be made sense of, and
// UsageError if an option names no column.
void choose_columns(TableLayout& layout, const ColumnEvidence& evidence, const ImportOptions& options);

// A warning if the columns that were chosen may not mean what they are taken to; else empty.
std::string doubt_about_columns(const TableLayout& layout, const ColumnEvidence& evidence,
                                const ImportOptions& options);

// "source 1, target 2, weight 3 (cost)"
std::string describe_columns(const TableLayout& layout, HeaderNames header);

}  // namespace graphmill
