#include "report/edge_values.hpp"

#include <cmath>

#include "formats/times.hpp"
#include "store/arc_scan.hpp"

namespace graphmill::report {
namespace {

// Calls take(value) for each edge, with the one column that is wanted.
template <class Take>
void for_each_value(Context& context, const Store& store, Wanted wanted, const Take& take) {
  const bool directed = store.info().directed;
  context.phase("summary", "arcs", store.out().arcs());
  ArcScan scan(context, store.out(), wanted);
  while (const ArcBlock* block = scan.next()) {
    for (std::uint32_t i = 0; i < block->nodes; ++i) {
      for (std::uint32_t arc = block->starts[i]; arc < block->starts[i + 1]; ++arc) {
        if (directed || block->first_node + i <= block->targets[arc]) {
          take(wanted.times ? block->time(arc) : block->weight(arc));
        }
      }
    }
    context.advance(block->arcs());
  }
}

Histogram measure_numbers(Context& context, const Store& store, Wanted wanted, Range range) {
  double least_positive = HUGE_VAL;
  bool whole = true;
  for_each_value(context, store, wanted, [&](double value) {
    if (value > 0) least_positive = std::min(least_positive, value);
    whole = whole && value == std::floor(value);
  });
  Histogram histogram = Histogram::of_numbers(range, wanted.times ? HUGE_VAL : least_positive, whole);
  for_each_value(context, store, wanted, [&](double value) { histogram.add(value); });
  return histogram;
}

}  // namespace

Histogram measure_weights(Context& context, const Store& store) {
  if (!store.info().weighted || store.info().edges == 0) return {};
  return measure_numbers(context, store, {.weights = true}, store.weights());
}

Histogram measure_times(Context& context, const Store& store) {
  if (!store.info().timed || store.info().edges == 0) return {};
  const std::string& unit = store.info().reading.time_unit;
  const double ticks = ticks_in_second(time_unit_named(unit).value_or(TimeUnit::s));
  const Range seconds{store.times().least / ticks, store.times().greatest / ticks};
  const bool dated = !unit.empty() || could_be_unix_seconds(seconds.greatest);
  if (!dated || date_text(seconds.least).empty() || date_text(seconds.greatest).empty()) {
    return measure_numbers(context, store, {.times = true}, store.times());
  }
  Histogram histogram = Histogram::of_dates(seconds);
  for_each_value(context, store, {.times = true}, [&](double time) { histogram.add(time / ticks); });
  return histogram;
}

}  // namespace graphmill::report
