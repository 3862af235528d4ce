#include "formats/parquet/row_scan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "formats/parquet/column_reader.hpp"

namespace graphmill::parquet {

namespace {

// The most that a chunk may hold at once, by its pages' headers: the dictionary, with a window as large while it is
// decompressed, and the window and lengths of the largest page.
std::uint64_t most_held(const Footer& footer, const ColumnChunk& chunk) {
  Budget budget(kMiB);
  Pages pages(footer, chunk, budget);
  std::uint64_t dictionary = 0;
  std::uint64_t largest = 0;
  for (std::uint64_t values = 0; values < chunk.values;) {
    const PageHeader& header = pages.next();
    const std::uint64_t bytes = header.size + header.values * sizeof(std::uint64_t);
    if (header.type == PageType::dictionary) dictionary = 2 * bytes;
    if (header.type != PageType::data && header.type != PageType::data_v2) continue;
    largest = std::max(largest, bytes);
    values += header.values;
  }
  return dictionary + largest + kMiB;
}

void scan_items(std::deque<ColumnReader>& readers, std::size_t list, const RowGroup& group, std::uint64_t& next,
                const BatchTaker& take) {
  std::vector<ColumnValues> batch(readers.size());
  std::uint64_t rows = 0;
  for (std::uint64_t item = 0; item < group.chunks[list].values;) {
    const std::size_t ready = std::min(readers[list].ready(), item < next ? next - item : group.chunks[list].values);
    const std::uint64_t* const repetitions = readers[list].repetitions();
    const auto count = static_cast<std::size_t>(std::find(repetitions + 1, repetitions + ready, 0) - repetitions);
    const bool starts = repetitions[0] == 0;
    if (starts) ++rows;
    if (rows == 0 || rows > group.rows) break;
    for (std::size_t i = 0; i < readers.size(); ++i) {
      if (i != list && starts && rows > 1) readers[i].drop(1);
      readers[i].ready();
      batch[i] = readers[i].values();
    }
    batch[list].continues = !starts;
    if (item == next && !take(batch, count)) return;
    readers[list].drop(count);
    next = std::max(next, item += count);
  }
  if (rows != group.rows) throw damaged("a list and its row group differ in their rows");
}

}  // namespace

void scan_rows(const Footer& footer, std::span<const std::size_t> wanted, const RowGroup& group, std::uint64_t& next,
               std::uint64_t end, std::size_t memory, const BatchTaker& take) {
  Budget budget(memory);
  std::deque<ColumnReader> readers;
  std::vector<ColumnValues> batch(wanted.size());
  try {
    const auto list =
        std::ranges::find_if(wanted, [&](std::size_t column) { return footer.columns[column].typed.list; });
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      readers.emplace_back(footer, footer.columns[wanted[i]], group, group.chunks[i], list == wanted.end() ? next : 0,
                           budget);
    }
    if (list != wanted.end())
      return scan_items(readers, static_cast<std::size_t>(list - wanted.begin()), group, next, take);
    while (next < end) {
      std::size_t rows = end - next;
      for (ColumnReader& reader : readers) rows = std::min(rows, reader.ready());
      std::ranges::transform(readers, batch.begin(), &ColumnReader::values);
      if (!take(batch, rows)) return;
      for (ColumnReader& reader : readers) reader.drop(rows);
      next += rows;
    }
  } catch (const OverBudget& need) {
    std::uint64_t bytes = 0;
    for (std::size_t i = 0; i < wanted.size(); ++i)
      bytes += footer.columns[wanted[i]].range ? 0 : most_held(footer, group.chunks[i]);
    throw OverBudget(std::max<std::uint64_t>(bytes, memory - budget.available() + need.bytes));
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
