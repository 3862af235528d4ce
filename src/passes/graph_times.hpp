// Between dates and a graph's times, which are numbers in a unit that the import may or may not have known.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graphmill/rows.hpp"
#include "store/store.hpp"

namespace graphmill {

// The time that `option` gave, in the graph's unit. A date is in Unix seconds. Throws UsageError for a date if the
// unit is unknown and cannot be seconds, and for a bare year if the times are dates.
std::optional<double> graph_time(const Store& store, std::string_view option, std::optional<double> time, bool is_date);

// Passes rows on with the finite time in their last column as ISO 8601.
class DatedRows final : public RowSink {
 public:
  // Throws UsageError as for a date.
  DatedRows(const Store& store, RowSink& rows);

  void begin(std::span<const std::string_view> columns) override { rows_.begin(columns); }
  void row(std::span<const Value> cells) override;
  void end() override { rows_.end(); }

 private:
  RowSink& rows_;
  double ticks_;
  std::vector<Value> cells_;
  std::string text_;
};

}  // namespace graphmill
