#include "formats/table/cell_table.hpp"

#include <algorithm>
#include <utility>

#include "formats/faults.hpp"
#include "formats/guess/columns.hpp"

namespace graphmill {

FileKind CellTable::start(std::string_view file, const std::vector<std::string>& names,
                          std::span<const std::vector<std::string>> sample) {
  const bool first = names_.empty();
  if (!first && names == names_) return kind_;
  if (names.size() < 2) throw file_error(file, "an edge needs two columns, and this has fewer");
  std::vector<SampleRow> rows(sample.size());
  for (std::size_t row = 0; row < sample.size(); ++row) {
    for (const std::string& cell : sample[row]) rows[row].fields.push_back({cell});
  }
  const bool named = layout_.named;
  layout_.bipartite = options_.bipartite;
  ColumnVerdict verdict =
      choose_columns(layout_, {file, names, {}, rows, options_.format == InputFormat::triples}, options_);
  kind_.reading = std::move(verdict.reading);
  for (const std::string& warning : verdict.warnings) warnings_.emplace_back(file_error(file, warning).what());
  if (!first) layout_.named = named;
  names_ = names;
  kind_.directed = layout_.directed;
  kind_.reading.header = true;
  kind_.reading.named = layout_.named;
  return kind_;
}

std::vector<std::size_t> CellTable::used_columns() const {
  std::vector<std::size_t> columns = layout_.filter.columns();
  columns.insert(columns.end(), {layout_.source, layout_.target});
  for (const std::optional<std::size_t>& column : {layout_.weight, layout_.time, layout_.direction}) {
    if (column) columns.push_back(*column);
  }
  std::ranges::sort(columns);
  columns.erase(std::ranges::unique(columns).begin(), columns.end());
  return columns;
}

void CellTable::warn(Context& context) {
  for (const std::string& warning : std::exchange(warnings_, {})) context.warn(warning);
}

}  // namespace graphmill
