#include "results/row_plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/nearest_word.hpp"
#include "formats/printable.hpp"
#include "graphmill/error.hpp"

namespace graphmill {
namespace {

std::size_t column_named(std::span<const std::string> names, const std::string& by) {
  if (const auto found = std::ranges::find(names, by); found != names.end()) return found - names.begin();
  NearestWord nearest(by);
  for (const std::string& name : names) nearest.offer(name);
  throw UsageError(fmt::format("--by: there is no column {} among {}{}", excerpt(by),
                               printable(fmt::format("{}", fmt::join(names, ", "))), nearest.hint()));
}

}  // namespace

void RowPlan::read_tables(Context& context, const Store& store) {
  if (!options.by.empty() && !is_ordered()) context.warn("--by changes nothing without --top, --sort or --positions");
  for (const std::filesystem::path& table : options.with) tables.emplace_back(context, store, table);
  for (const NodeTable& table : tables) {
    for (const NodeTable::Column& column : table.columns()) {
      const bool is_by = options.by == column.name || options.by == table.free_name(column, {&column.name, 1});
      if (!is_by || options.by.empty() || column.type != NodeTable::Type::text || 2 * column.numbers <= column.filled)
        continue;
      context.warn(fmt::format(
          "--by {} orders as text, where 9 is above 10, since not all of the column's cells are plain numbers",
          excerpt(options.by)));
    }
  }
}

ResultColumns::ResultColumns(const GraphInfo& graph, const RowLayout& layout, const RowPlan& plan)
    : names(layout.columns.begin(), layout.columns.end()), cells(names.size()) {
  if (!plan.tables.empty() && !layout.of_nodes) throw UsageError("--with needs a result with a row for each node");
  if (const auto node = std::ranges::find(names, "node"); node != names.end() && graph.labelled) {
    labelled_cell = node - names.begin();
    names.insert(node + 1, "label");
  }
  const std::size_t own = names.size();
  // It is there meanwhile so that its name is taken.
  if (plan.options.positions) names.emplace_back("position");
  for (const NodeTable& table : plan.tables) {
    for (const NodeTable::Column& column : table.columns()) {
      names.insert(names.end() - (plan.options.positions ? 1 : 0), table.free_name(column, names));
    }
  }

  const std::size_t label = labelled_cell.value_or(names.size()) + 1;
  if (plan.options.by.empty()) {
    by_cell = layout.ranked_by.value_or(cells - 1);
    by = *by_cell < label ? *by_cell : *by_cell + 1;
  } else {
    by = column_named(std::span(names).first(names.size() - (plan.options.positions ? 1 : 0)), plan.options.by);
    if (by < own && by != label) by_cell = by < label ? by : by - 1;
  }
}

}  // namespace graphmill
