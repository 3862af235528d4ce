#include "results/edge_rows.hpp"

#include <algorithm>
#include <array>

#include "results/row_translator.hpp"

namespace graphmill {

double EdgeRows::write(const Store& store, std::string_view value_column, const RowOptions& options, RowSink& rows) {
  edges_.sort();
  context_->phase("write", "rows", std::min(size(), options.top.value_or(size())));
  Sorter<WideKey> largest(*context_, options.top ? context_->spare() / 2 : 0);
  std::vector<std::string_view> columns{"source", "target"};
  if (!value_column.empty()) columns.push_back(value_column);
  RowTranslator out(*context_, store, context_->spare(), columns, rows);
  const auto send = [&](std::uint64_t ends, std::uint64_t value) {
    const std::array<Cell, 3> cells{Ordinal{high_half(ends)}, Ordinal{low_half(ends)}, from_ordered_bits(value)};
    out.add({cells.data(), columns.size()});
  };
  double total = 0;
  for (; !edges_.empty(); edges_.pop()) {
    const auto [value, ends] = edges_.front();
    total += from_ordered_bits(value);
    if (options.top) {
      largest.push({.low = ends, .high = ~value});
    } else {
      send(ends, value);
    }
  }
  largest.sort();
  for (std::uint64_t left = options.top.value_or(0); left > 0 && !largest.empty(); --left, largest.pop()) {
    send(largest.front().low, ~largest.front().high);
  }
  out.finish();
  return total;
}

}  // namespace graphmill
