// Puts finished rows of any width in the order of --top, --sort and --positions.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "external/text_sorter.hpp"
#include "graphmill/analyses.hpp"
#include "results/batch_writer.hpp"
#include "results/packed_values.hpp"
#include "results/rank.hpp"

namespace graphmill {

class RowSorter {
 public:
  // It keeps a reference to the options.
  RowSorter(Context& context, const RowOptions& options, std::size_t memory, unsigned workers);

  void add(unsigned worker, const RowRank& rank, std::span<const Value> cells);
  // By text that is not empty: the greatest by its bytes first.
  void add(unsigned worker, std::string_view text, std::uint64_t row, std::span<const Value> cells);
  // Takes `memory` from here on. `columns` counts `position` too.
  void write(BatchWriter& out, std::size_t columns, std::size_t memory);

 private:
  struct alignas(64) Worker {
    PackedValues packed;
    std::string key;
    std::uint64_t task = 0;
    std::uint64_t first_position = 0;
    std::size_t rows = 0;
  };
  void push(unsigned worker, TextSorter::Pieces key, std::span<const Value> cells);
  void sort_back(std::size_t memory);

  Context* context_;
  const RowOptions* options_;
  std::unique_ptr<TextSorter> sorted_;
  std::vector<Worker> workers_;
};

}  // namespace graphmill
