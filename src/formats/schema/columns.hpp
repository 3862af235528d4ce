// The one place that decides which columns hold what: from the options, the graph's schema, the types, the names and a
// sample of the values, in that order.
#pragma once

#include <string>
#include <vector>

#include "formats/bytes/input_files.hpp"
#include "formats/guess/column_names.hpp"
#include "formats/table/layout.hpp"
#include "formats/table/sample.hpp"
#include "formats/typed/columns.hpp"
#include "graphmill/input.hpp"

namespace graphmill {

struct ColumnEvidence {
  std::string_view place;  // the file, and perhaps the line
  HeaderNames header;      // empty if there is none
  HeaderNames comment;     // the words of the last comment above, by which options can still name columns
  SampleRows data;
  bool triples = false;                  // the format or the file's name says so
  std::span<const TypedColumn> types{};  // if the format has any
  std::span<const PartitionKey> keys{};  // further columns, after the file's own
};

struct ColumnVerdict {
  Reading reading;       // its columns, kind of ids, weights, times, reasons and schema
  bool matched = false;  // the options' schema gave the ends
  std::vector<std::string> warnings;
  std::string direction_doubt;  // a warning that a part's values may raise though an earlier part's did not
};

// Sets all of `layout` but the delimiter, the header and the sides. Throws InputError if the ends cannot be told, and
// UsageError if an option names no column.
ColumnVerdict choose_columns(TableLayout& layout, const ColumnEvidence& evidence, const ImportOptions& options);

// "source 1, target 2, weight 3 (cost)"
std::string describe_columns(const TableLayout& layout, HeaderNames header);

}  // namespace graphmill
