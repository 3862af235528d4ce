// Passes over a graph's edges for the spread of their weights and times.
#pragma once

#include "report/histogram.hpp"
#include "store/store.hpp"

namespace graphmill::report {

// An undirected edge counts once. The histogram is empty if the graph has no such values.
Histogram measure_weights(Context& context, const Store& store);
// As dates if their unit is known, or they look like Unix seconds.
Histogram measure_times(Context& context, const Store& store);

}  // namespace graphmill::report
