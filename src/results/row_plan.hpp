// What the options ask of a result's rows, and the columns that come of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graphmill/analyses.hpp"
#include "results/node_table.hpp"

namespace graphmill {

struct RowPlan {
  RowPlan() = default;
  explicit RowPlan(RowOptions asked) : options(std::move(asked)) {}
  // Before the analysis, so that a bad table costs no time.
  void read_tables(Context& context, const Store& store);

  [[nodiscard]] bool is_ordered() const { return options.top || options.sort || options.positions; }

  RowOptions options;
  std::vector<NodeTable> tables;
};

// The cells that an analysis gives for each row.
struct RowLayout {
  std::vector<std::string_view> columns;
  std::optional<std::size_t> ranked_by{};  // unless `by` names another; the last if unset
  bool of_nodes = false;                   // the first cells are nodes that never fall, so tables can be joined
};

// The columns of the result: the layout's, with `label` after `node` if the graph has labels; then those of the tables;
// then `position`.
struct ResultColumns {
  // Throws UsageError for a `by` that is none of them, and for tables that cannot be joined.
  ResultColumns(const GraphInfo& graph, const RowLayout& layout, const RowPlan& plan);

  std::vector<std::string> names;
  std::size_t cells = 0;                     // of the layout
  std::optional<std::size_t> labelled_cell;  // which `label` follows
  std::size_t by = 0;                        // among the names
  std::optional<std::size_t> by_cell;        // the same among the layout's, if it is one of those
};

}  // namespace graphmill
