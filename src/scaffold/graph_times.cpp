#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/times.hpp"
#include "graphmill/error.hpp"
#include "graphmill/times.hpp"
#include "store/store.hpp"

namespace graphmill {
namespace {

std::optional<double> declared_ticks(const Store& store) {
  const std::string& unit = store.info().reading.time_unit;
  if (unit.empty()) return std::nullopt;
  return ticks_in_second(time_unit_named(unit).value_or(TimeUnit::s));
}

// A first time of 0 is a common filler, so the last alone tells.
double ticks_for_dates(const Store& store, std::string_view option) {
  if (const std::optional<double> ticks = declared_ticks(store)) return *ticks;
  const Range times = store.times();
  if (could_be_unix_seconds(times.greatest)) return 1;
  std::string advice =
      "if they count from 1970, import it with --time-unit; if not, use numbers like them in place of dates";
  for (const TimeUnit unit : {TimeUnit::ms, TimeUnit::us, TimeUnit::ns}) {
    if (!could_be_unix_seconds(times.greatest / ticks_in_second(unit))) continue;
    advice = fmt::format("import it with --time-unit {} if that is their unit", name_of(unit));
  }
  throw UsageError(fmt::format("{}: the graph's times, {:.0f} to {:.0f}, are not Unix seconds; {}", option, times.least,
                               times.greatest, advice));
}

class DatedRows final : public RowSink {
 public:
  DatedRows(const Store& store, std::string_view column, RowSink& rows)
      : rows_(rows), name_(column), ticks_(ticks_for_dates(store, "--dates")) {}

  void begin(std::span<const std::string_view> columns) override {
    column_ = std::ranges::find(columns, name_) - columns.begin();
    rows_.begin(columns);
  }
  void row(std::span<const Value> cells) override {
    cells_.assign(cells.begin(), cells.end());
    if (const double time = std::get<double>(cells_.at(column_)); std::isfinite(time)) {
      text_ = date_text(time / ticks_);
      if (text_.empty()) throw UsageError(fmt::format("--dates: the time {} is in no year from 0 to 9999", time));
      cells_[column_] = std::string_view(text_);
    }
    rows_.row(cells_);
  }
  void end() override { rows_.end(); }

 private:
  RowSink& rows_;
  std::string name_;
  double ticks_;
  std::size_t column_ = 0;
  std::vector<Value> cells_;
  std::string text_;
};

}  // namespace

double first_time(const Graph& graph) { return graph.store().times().least; }

std::optional<double> graph_time(const Graph& graph, std::string_view option, std::optional<double> time,
                                 bool is_date) {
  const Store& store = graph.store();
  if (!time) return std::nullopt;
  if (is_date) return *time * ticks_for_dates(store, option);
  const bool dated = declared_ticks(store) || could_be_unix_seconds(store.times().least);
  if (!dated || *time >= store.times().least || *time != std::floor(*time)) return time;
  constexpr Range kYears{1900, 2100};
  const std::string digits = fmt::format("{:.0f}", *time);
  const bool is_year = *time >= kYears.least && *time <= kYears.greatest;
  const bool is_day = digits.size() == 8 && digits > "19" && digits < "21" && parse_date(digits + "T00:00");
  if (!is_year && !is_day) return time;
  const std::string date =
      is_year ? digits + "-01-01" : fmt::format("{}-{}-{}", digits.substr(0, 4), digits.substr(4, 2), digits.substr(6));
  throw UsageError(fmt::format("{0} {1} would be a moment early in 1970; write a whole date, such as {0} {2}", option,
                               digits, date));
}

std::unique_ptr<RowSink> with_dates(const Graph& graph, std::string_view column, RowSink& rows) {
  return std::make_unique<DatedRows>(graph.store(), column, rows);
}

}  // namespace graphmill
