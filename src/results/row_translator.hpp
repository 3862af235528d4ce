// Passes on rows in the order given, with each Ordinal turned into its id. Any number of rows, within fixed memory.
//
// Ids come from a cache for as long as that pays, which it does when they all fit or when few distinct ones are asked
// for, as with the labels of components. From the row at which it stops paying, rows wait in scratch for an IdJoin.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "graphmill/rows.hpp"
#include "graphmill/types.hpp"
#include "store/store.hpp"

namespace graphmill {

class RowTranslator {
 public:
  // Sends begin(). There are at most 1 + kMaxResultColumns columns. It takes `memory`, or a floor of 2 to 4 MiB.
  RowTranslator(Context& context, const Store& store, std::size_t memory, const std::vector<std::string_view>& columns,
                RowSink& rows);
  RowTranslator(const RowTranslator&) = delete;
  RowTranslator& operator=(const RowTranslator&) = delete;
  ~RowTranslator();

  // Ordinals that ascend in the first column cost next to nothing.
  void add(std::span<const Cell> cells);
  // The same, when the caller has the id of the first cell at hand.
  void add(std::span<const Cell> cells, const Value& first_id);
  // Sends what is left, and end().
  void finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace graphmill
