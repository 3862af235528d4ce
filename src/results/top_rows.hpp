// The K rows with the largest values, largest first and ties by id: by a heap if K of them fit, and else by a sort.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

#include "graphmill/types.hpp"
#include "results/row_translator.hpp"
#include "sort/sorter.hpp"

namespace graphmill {

class TopRows {
 public:
  // Rows have an ordinal and then `columns` cells, of which the one at `ranked_by` counts.
  TopRows(Context& context, std::size_t memory, std::uint64_t count, std::size_t columns, std::size_t ranked_by);

  // Leaves out a row whose value is infinite, not a number or no node.
  void offer(Ordinal ordinal, std::span<const Cell> cells);
  void send(RowTranslator& rows);

 private:
  // The least rank is the first row.
  using Rank = Words<2>;
  struct Row {
    Rank rank;
    std::array<Cell, 1 + kMaxResultColumns> cells;

    bool operator<(const Row& other) const { return rank < other.rank; }
  };

  void keep_in_heap(const Rank& rank, Ordinal ordinal, std::span<const Cell> cells);
  void send_sorted(RowTranslator& rows);

  Context* context_;
  std::uint64_t count_;
  std::size_t columns_;
  std::size_t ranked_by_;
  Buffer<Row> heap_;  // with the last of the rows so far on top
  std::size_t held_ = 0;
  std::unique_ptr<Sorter<Words<3>>> sorter_;  // a record for each cell, if there is no heap
};

}  // namespace graphmill
