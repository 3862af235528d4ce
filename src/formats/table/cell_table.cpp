#include "formats/table/cell_table.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include "formats/faults.hpp"
#include "formats/printable.hpp"
#include "formats/schema/columns.hpp"

namespace graphmill {

FileKind CellTable::start(std::string_view file, const std::filesystem::path& path,
                          std::span<const TypedColumn> columns, std::span<const std::vector<std::string>> sample) {
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &TypedColumn::name);
  const std::vector<PartitionKey> keys = partition_keys(path, names);
  if (names.empty() || names.size() + keys.size() < 2)
    throw file_error(file, "an edge needs two columns, and this has fewer");
  std::vector<SampleRow> rows(sample.size());
  for (std::size_t row = 0; row < sample.size(); ++row) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      rows[row].fields.push_back({.text = sample[row][column], .exact = is_exact(columns[column].type)});
    }
  }
  layout_.bipartite = options_.bipartite;
  const bool triples = options_.format == InputFormat::triples;
  ColumnVerdict verdict = choose_columns(layout_, {file, names, {}, rows, triples, columns, keys}, options_);
  if (std::exchange(names_, names) == names) verdict.warnings.clear();
  if (!verdict.direction_doubt.empty() && !std::exchange(doubted_direction_, true))
    verdict.warnings.push_back(verdict.direction_doubt);
  for (const std::string& warning : verdict.warnings) warnings_.emplace_back(file_error(file, warning).what());

  used_ = layout_.used_columns();
  std::erase_if(used_, [&](std::size_t column) { return column >= columns.size(); });
  for (const std::size_t column : used_) {
    if (columns[column].type != ColumnType::unread && (!columns[column].list || column == layout_.target)) continue;
    throw file_error(file, fmt::format("the column {} is nested, or of a type that is not read; choose others with "
                                       "--source-column, --target-column and --weight-column",
                                       excerpt(names[column])));
  }
  verdict.reading.header = true;
  return {std::move(verdict.reading), layout_.directed};
}

void CellTable::warn(Context& context) {
  for (const std::string& warning : std::exchange(warnings_, {})) context.warn(warning);
}

}  // namespace graphmill
