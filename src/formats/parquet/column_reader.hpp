// The values of one column in one row group, a batch at a time. For a list, each "row" here is an item, or a null that
// stands for no items.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "formats/parquet/encodings.hpp"
#include "formats/parquet/packed_integers.hpp"

namespace graphmill::parquet {

// Throws OverBudget, and DecodeError with the column and the page's offset.
class ColumnReader {
 public:
  // Starts at row `first` of the group, which is 0 for a list. Pages before it are not decoded.
  ColumnReader(const Footer& footer, const Column& column, const RowGroup& group, const ColumnChunk& chunk,
               std::uint64_t first, Budget& budget);

  // How many rows values() has: at least 1. Not to be called after the last row.
  std::size_t ready() {
    while (next_ == count_) read_batch();
    return count_ - next_;
  }
  [[nodiscard]] ColumnValues values() const;
  // Of a list, for each of values(): 0 where a row of the table starts.
  [[nodiscard]] const std::uint64_t* repetitions() const { return repetitions_.data() + next_; }
  void drop(std::size_t rows) { next_ += rows; }

 private:
  void read_batch();
  void start_page();
  void count_batch();
  void start_levels();
  void decode_batch();
  std::size_t read_levels(std::size_t rows);
  std::size_t spread_over_nulls(std::size_t rows, std::size_t wanted, std::size_t found);

  const Column& column_;
  Pages pages_;
  std::uint64_t to_skip_;
  std::uint64_t left_in_chunk_;  // after the current page
  std::uint64_t left_in_page_ = 0;
  std::optional<Dictionary> dictionary_;
  std::uint64_t next_of_range_;  // a row of the file
  std::optional<HeldBytes> repetition_bytes_;
  std::optional<HybridReader> repetition_reader_;
  Buffer<std::uint64_t> repetitions_;
  std::optional<HeldBytes> level_bytes_;
  std::optional<HybridReader> level_reader_;
  ByteReader* body_ = nullptr;
  std::unique_ptr<ValueDecoder> decoder_;

  StoredValues stored_;
  Buffer<char> converted_;
  Buffer<std::uint64_t> levels_;
  std::size_t levels_ahead_ = 0;  // read for rows that the last batch had no space for
  Buffer<std::uint8_t> present_;
  bool has_nulls_ = false;
  std::size_t count_ = 0;
  std::size_t next_ = 0;
};

}  // namespace graphmill::parquet
