// A stored array of fixed-size rows, such as an index, that is read a page at a time.
//
// A table's seal is the checksum of all its rows, and the manifest has it. Each page's own checksum starts from the
// seal and the page's number. So one page can be checked alone, yet is wrong in any other place or any other table.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <functional>
#include <string_view>
#include <type_traits>

#include "external/buffer_pool.hpp"
#include "store/stored_file.hpp"

namespace graphmill {

inline constexpr std::size_t kPageRows = 256;

struct TableRecord {
  FileRecord file;
  std::uint64_t seal = 0;
};

// `list_rows` hands over every row in order. It is called twice, since no page can be written before the seal is known.
using RowTaker = std::function<void(Bytes row)>;
TableRecord write_table(StagedFolder& folder, std::string_view name,
                        const std::function<void(const RowTaker&)>& list_rows);

template <class Row>
Bytes row_bytes(const Row& row) {
  static_assert(std::has_unique_object_representations_v<Row>, "padding would be stored");
  return std::as_bytes(std::span(&row, 1));
}

// Immutable, and safe to share between threads.
class Table {
 public:
  Table(StoredFile file, std::size_t row_bytes, std::uint64_t rows, std::uint64_t seal);

  [[nodiscard]] const StoredFile& file() const { return file_; }
  [[nodiscard]] std::uint64_t rows() const { return rows_; }
  [[nodiscard]] std::uint64_t pages() const { return (rows_ + kPageRows - 1) / kPageRows; }
  [[nodiscard]] std::size_t rows_in(std::uint64_t page) const {
    return std::min<std::uint64_t>(kPageRows, rows_ - page * kPageRows);
  }
  // With its checksum.
  [[nodiscard]] std::size_t page_bytes() const { return kPageRows * row_bytes_ + sizeof(std::uint64_t); }

  // Checks a page and copies its rows to `rows`. `buffer` is for Readable::read.
  void read(Context& context, std::uint64_t page, std::span<std::byte> buffer, std::byte* rows) const;
  [[noreturn]] void fail_row(std::uint64_t row) const;

 private:
  StoredFile file_;
  std::size_t row_bytes_;
  std::uint64_t rows_;
  std::uint64_t seal_;
};

// Reads a table through a cache. For one thread at a time. Movable.
template <class Row>
class TableReader {
 public:
  TableReader(Context& context, const Table& table, std::size_t memory)
      : context_(&context),
        table_(&table),
        buffer_(context.budget(), table.page_bytes() + kReadSlack),
        heads_(context.budget(), std::max(memory / kHeadShare, kLeastHeadBytes), sizeof(Row), table.pages()),
        pages_(context.budget(), std::max(memory - memory / kHeadShare, kLeastPages * table.page_bytes()),
               kPageRows * sizeof(Row), table.pages()) {}

  [[nodiscard]] const Table& table() const { return *table_; }
  Row operator[](std::uint64_t row) { return page(row / kPageRows)[row % kPageRows]; }

  // How many rows at the front satisfy test(number, row), which must not use this reader. Even if the rows are out of
  // order, the row before that count passed the test and the row at it did not.
  template <class Test>
  std::uint64_t count_while(const Test& test) {
    std::uint64_t pages = 0;
    for (std::uint64_t end = table_->pages(); pages < end;) {
      const std::uint64_t middle = (pages + end) / 2;
      const bool passed = test(middle * kPageRows, head(middle));
      pages = passed ? middle + 1 : pages;
      end = passed ? end : middle;
    }
    if (pages == 0) return 0;

    const std::uint64_t first = (pages - 1) * kPageRows;
    const Row* const rows = page(pages - 1);
    std::size_t passing = 0;
    for (std::size_t failing = table_->rows_in(pages - 1); failing - passing > 1;) {
      const std::size_t middle = (passing + failing) / 2;
      const bool passed = test(first + middle, rows[middle]);
      passing = passed ? middle : passing;
      failing = passed ? failing : middle;
    }
    return first + passing + 1;
  }

 private:
  static constexpr std::size_t kHeadShare = 32;
  static constexpr std::size_t kLeastHeadBytes = 16 * kKiB;
  // A block may begin on one page and end on the next.
  static constexpr std::size_t kLeastPages = 2;

  const Row* page(std::uint64_t number) {
    const auto load = [&](std::byte* slot) { table_->read(*context_, number, buffer_.span(), slot); };
    return reinterpret_cast<const Row*>(pages_.get(number, load));
  }

  // First rows have a cache of their own, so that a search reads only the page that it ends in.
  const Row& head(std::uint64_t number) {
    const auto load = [&](std::byte* slot) { std::memcpy(slot, page(number), sizeof(Row)); };
    return *reinterpret_cast<const Row*>(heads_.get(number, load));
  }

  Context* context_;
  const Table* table_;
  Buffer<std::byte> buffer_;
  BufferPool heads_;
  BufferPool pages_;
};

}  // namespace graphmill
