// Tells a first column that numbers the rows from one that holds their sources: "id" is a common name for both.
#pragma once

#include "formats/table/column_names.hpp"
#include "formats/table/sample.hpp"

namespace graphmill {

enum class IndexColumn { no, perhaps, yes };

IndexColumn judge_first_column(HeaderNames header, SampleRows data);

}  // namespace graphmill
