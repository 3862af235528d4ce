// From an analysis's cells to the rows of its result, by all threads and within fixed memory. Each Ordinal becomes its
// id; labels and the plan's tables are joined; and the rows are ordered as the plan says, or else stay as given.
//
// Ids come from a cache for as long as that pays. From the task at which it stops, cells wait in scratch for an IdJoin.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "graphmill/rows.hpp"
#include "graphmill/types.hpp"
#include "results/row_plan.hpp"
#include "results/top_rows.hpp"
#include "store/ids.hpp"

namespace graphmill {

class RowTranslator {
 public:
  // Appends the cells of up to kMaxBlockIds rows. A node's id costs nothing more if `ids` has just read its block.
  using FillTask = std::function<void(std::uint64_t task, IdLookup& ids, std::vector<Cell>& cells)>;

  // Sends begin(). It takes `memory`, or a floor of about 4 MiB, and keeps a reference to the plan.
  RowTranslator(Context& context, const Store& store, std::size_t memory, const RowLayout& layout, const RowPlan& plan,
                RowSink& rows);
  RowTranslator(Context& context, const Store& store, std::size_t memory, const std::vector<std::string_view>& columns,
                RowSink& rows);
  RowTranslator(const RowTranslator&) = delete;
  RowTranslator& operator=(const RowTranslator&) = delete;
  ~RowTranslator();

  // Give the rows in one of three ways, and not from within Context::parallel. One by one:
  void add(std::span<const Cell> cells);
  // Or by tasks, which all threads fill. They must be cut by the data alone.
  void add_tasks(std::uint64_t first, std::uint64_t end, const FillTask& fill);
  // Or, if this is not null, in any order.
  TopRows* top();

  // Sends what is left, and end().
  void finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace graphmill
