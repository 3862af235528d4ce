#include "formats/parquet/row_scan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "formats/parquet/column_reader.hpp"

namespace graphmill::parquet {

void scan_rows(const Footer& footer, std::span<const std::size_t> wanted, const RowGroup& group, std::uint64_t& next,
               std::uint64_t end, std::size_t memory, const BatchTaker& take) {
  Budget budget(memory);
  std::deque<ColumnReader> readers;
  std::vector<ColumnValues> batch(wanted.size());
  try {
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      readers.emplace_back(footer, footer.columns[wanted[i]], group.chunks[i], next, group.rows, budget);
    }
    while (next < end) {
      std::size_t rows = end - next;
      for (ColumnReader& reader : readers) rows = std::min(rows, reader.ready());
      std::ranges::transform(readers, batch.begin(), &ColumnReader::values);
      if (!take(batch, rows)) return;
      for (ColumnReader& reader : readers) reader.drop(rows);
      next += rows;
    }
  } catch (const OverBudget& need) {
    // The other columns may be as large.
    throw OverBudget(memory - budget.available() + need.bytes * wanted.size());
  }
}

DecodeError too_large_for_cap(const OverBudget& need) {
  // Pages get over a third of the budget, and 16 MiB covers what a cap holds besides.
  const std::uint64_t cap_mib = 3 * (need.bytes / kMiB + 1) + 16;
  return DecodeError{
      fmt::format("its pages take up to {} to read, more than the memory cap can spare; use --memory {}M, or "
                  "save it with smaller row groups",
                  describe_size(need.bytes), cap_mib)};
}

}  // namespace graphmill::parquet
