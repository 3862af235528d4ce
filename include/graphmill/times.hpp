// Between dates and a graph's times, which are numbers in a unit that the import may or may not have known.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "graphmill/graph.hpp"

namespace graphmill {

// The least of any edge.
double first_time(const Graph& graph);

// The time that `option` gave, in the graph's unit. A date is in Unix seconds. Throws UsageError for a date if the
// unit is unknown and cannot be seconds, and for a bare year if the times are dates.
std::optional<double> graph_time(const Graph& graph, std::string_view option, std::optional<double> time, bool is_date);

// Passes rows on with the finite times in one column as ISO 8601. Throws UsageError as for a date.
std::unique_ptr<RowSink> with_dates(const Graph& graph, std::string_view column, RowSink& rows);

}  // namespace graphmill
